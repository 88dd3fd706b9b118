using System.Globalization;

namespace SaeTools.Engine.Formulas;

internal enum TokenKind
{
    Name,
    QuotedName,

    /// <summary>A name with a star at either end, as edu* or *_2020.</summary>
    Pattern,
    Number,
    Sign,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, int Position)
{
    public bool IsName => Kind is TokenKind.Name or TokenKind.QuotedName;

    public double Number => double.Parse(Text, NumberStyles.Float, CultureInfo.InvariantCulture);
}

/// <summary>Hands out a formula's tokens, and makes errors that point into its text.</summary>
internal sealed class FormulaLexer
{
    private readonly string _text;
    private int _position;
    private int _depth;

    public FormulaLexer(string text)
    {
        if (text.Length > Limits.FormulaLength)
            throw TooLong(Limits.FormulaLength, "characters");
        _text = text;
        Next = Scan();
    }

    public Token Next { get; private set; }

    public static bool IsNamePart(char c) =>
        char.IsLetterOrDigit(c)
        || c is '_' or '.'
        || char.GetUnicodeCategory(c) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    public static SaeException TooLong(int limit, string things) =>
        Limits.Exceeded("The formula", limit, things, "Compute long expressions as columns first.");

    public Token Take()
    {
        Token token = Next;
        Next = Scan();
        return token;
    }

    public bool Sees(char sign) => Next.Kind == TokenKind.Sign && Next.Text[0] == sign;

    public bool Take(char sign)
    {
        bool found = Sees(sign);
        if (found)
            Take();
        return found;
    }

    /// <summary>
    /// Takes a pattern, where a term begins. A star that has a term on either side is a product, so a*b is none.
    /// </summary>
    public Token? TakePattern()
    {
        int start = Next.Position;
        int end = start < _text.Length && _text[start] == '*' ? start + 1 : start;
        int firstLetter = end;
        while (end < _text.Length && IsNamePart(_text[end]))
            end++;
        if (end == firstLetter)
            return null;
        if (_text.AsSpan(end) is ['*', .. var rest] && rest.TrimStart() is [] or ['+' or '-' or ')' or ':', ..])
            end++;
        if (!_text.AsSpan(start..end).Contains('*'))
            return null;
        _position = end;
        Next = Scan();
        return new Token(TokenKind.Pattern, _text[start..end], start);
    }

    public void Expect(char sign, string hint = "")
    {
        if (!Take(sign))
            throw Error(Next, $"Expected '{sign}'.{hint}");
    }

    /// <summary>Parses one level deeper, within the limit that keeps the stack safe.</summary>
    public T Nested<T>(Func<T> parse)
    {
        if (++_depth > Limits.FormulaDepth)
            throw TooLong(Limits.FormulaDepth, "levels of nesting");
        T result = parse();
        _depth--;
        return result;
    }

    public SaeException Error(Token token, string problem) => Error(token.Position, problem);

    private SaeException Error(int position, string problem) =>
        new(
            ErrorId.InvalidFormula,
            $"The formula cannot be read at position {position + 1}, marked >>: '{Marked(position)}'. {problem}"
        );

    /// <summary>Of a long formula, only what is near the place.</summary>
    private string Marked(int position)
    {
        const int Reach = 200;
        string before = position > Reach ? $"…{_text[(position - Reach)..position]}" : _text[..position];
        string after = _text.Length - position > Reach ? $"{_text[position..(position + Reach)]}…" : _text[position..];
        return $"{before}>>{after}";
    }

    private Token Scan()
    {
        while (_position < _text.Length && char.IsWhiteSpace(_text[_position]))
            _position++;
        int start = _position;
        if (start == _text.Length)
            return new Token(TokenKind.End, "", start);
        char first = _text[_position++];
        if (first == '`')
            return ScanQuoted(start);
        if (!IsNamePart(first))
            return new Token(TokenKind.Sign, first.ToString(), start);

        while (_position < _text.Length && (IsNamePart(_text[_position]) || IsExponentSign(start)))
            _position++;
        string word = _text[start.._position];
        return new Token(IsNumber(word) ? TokenKind.Number : TokenKind.Name, word, start);
    }

    private Token ScanQuoted(int opening)
    {
        int closing = _text.IndexOf('`', opening + 1);
        if (closing <= opening + 1)
            throw Error(opening, "A back quote needs a name and a closing back quote.");
        _position = closing + 1;
        return new Token(TokenKind.QuotedName, _text[(opening + 1)..closing], opening);
    }

    private bool IsExponentSign(int start) =>
        _text[_position] is '+' or '-' && IsNumber(_text[start..(_position + 1)] + "0");

    private static bool IsNumber(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value);
}
