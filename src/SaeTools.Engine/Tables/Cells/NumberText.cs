using System.Globalization;

namespace SaeTools.Engine.Tables;

/// <summary>Reads one cell of text as a number or a marker. Files and the pipeline share these rules.</summary>
internal static class NumberText
{
    private const int LongestNumber = 64;
    private const int ExactDigits = 15;
    private const int GroupDigits = 3;
    private const char Minus = '\u2212';

    /// <summary>Spaces of four widths, and the apostrophes of Switzerland.</summary>
    private const string OtherGroupMarks = " \u00A0\u202F\u2009'’";

    private const string Currencies = "$€£¥₹";
    private const string EurostatFlags = "bcdefimnprsuz";
    private const int MostFlags = 4;
    private const int LongestMarker = 10;

    /// <summary>CDC WONDER's word for a rate from fewer than 20 deaths. It may follow the rate, in brackets.</summary>
    private const string Unreliable = "Unreliable";

    private static readonly HashSet<string> Markers = new(StringComparer.OrdinalIgnoreCase)
    {
        "NA",
        "N/A",
        "NaN",
        "null",
        "#N/A",
        "#NV",
        ".",
        "..",
        "...",
        "…",
        ":",
        "-",
        "–",
        "—",
        "/",
        "x",
        "F",
        "N",
        "(X)",
        "*",
        "**",
        "***",
        "!",
        "#",
        "~",
        "[x]",
        "[c]",
        "[z]",
        "n.a.",
        "<NA>",
        "\\N",
        Unreliable,
    };

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static CellReading Read(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.IsEmpty)
            return new CellReading(CellKind.Empty);
        if (text.Length > LongestNumber)
            return CellReading.OfText(text);
        if (TryReadPlain(text, out CellReading plain))
            return plain;
        if (text.ContainsAnyInRange('０', '９'))
            return Read(Narrowed(text));
        return ReadSigns(WithoutFlags(text)) ?? CellReading.OfText(text);
    }

    /// <summary>A whole number with more digits than a double shows is an identifier. Hashes may be negative.</summary>
    public static bool IsLongCode(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<char> digits = text is ['-', ..] ? text[1..] : text;
        return digits.Length > ExactDigits && !digits.ContainsAnyExceptInRange('0', '9');
    }

    /// <summary>Whether a marker could as well be a word: F for female, NA for Namibia.</summary>
    public static bool CouldBeWord(string marker) =>
        marker is Unreliable || (marker.Length <= 2 && marker.All(char.IsAsciiLetter));

    /// <summary>The number in a cell such as 250,000+ or &lt;5, and its side; null for any other cell.</summary>
    public static (CellReading Limit, bool IsLower)? Bound(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.IsEmpty || text.Length > LongestNumber)
            return null;
        text = text.ContainsAnyInRange('０', '９') ? Narrowed(text) : text;
        text = WithoutFlags(text);
        bool isLeading = text is ['<' or '>' or '≤' or '≥', ..];
        if (!isLeading && text is not [.., '+' or '-'])
            return null;
        bool isLower = isLeading ? text[0] is '>' or '≥' : text[^1] == '+';
        CellReading? limit = ReadDecorated(isLeading ? text[1..].TrimStart('=') : text[..^1]);
        return limit is { Kind: CellKind.Number } number ? (number, isLower) : null;
    }

    /// <summary>Whether a Census annotation says that its estimate is only a bound: "250,000+" or "median-".</summary>
    public static bool IsBoundNote(string? text) =>
        text is "median+" or "median-" || Read(text).Kind == CellKind.Censored;

    /// <summary>A value that is already a number may still be one of the Census API's stand-ins.</summary>
    public static CellReading Read(double value) =>
        value switch
        {
            -555555555 => new CellReading(CellKind.Controlled),
            -666666666 or -999999999 or -888888888 or -222222222 or -333333333 or double.NaN => new CellReading(
                CellKind.Marker
            ),
            _ => new CellReading(CellKind.Number, value, value),
        };

    /// <summary>
    /// The common case, -123.45 or -123,45, without a copy: 15 digits over a power of ten round exactly.
    /// </summary>
    private static bool TryReadPlain(ReadOnlySpan<char> text, out CellReading reading)
    {
        reading = default;
        bool isNegative = text[0] == '-';
        ReadOnlySpan<char> unsigned = isNegative ? text[1..] : text;
        if (unsigned.IsEmpty || unsigned.Length > ExactDigits)
            return false;

        long digits = 0;
        int mark = -1;
        for (int i = 0; i < unsigned.Length; i++)
        {
            if (char.IsAsciiDigit(unsigned[i]))
                digits = digits * 10 + (unsigned[i] - '0');
            else if (unsigned[i] is '.' or ',' && mark < 0 && i > 0 && i < unsigned.Length - 1)
                mark = i;
            else
                return false;
        }
        double whole = isNegative ? -digits : digits;
        if (mark < 0)
        {
            bool isCode = text is ['0', _, ..];
            reading = isCode ? new CellReading(CellKind.Number, whole, whole, LooksLikeCode: true) : Read(whole);
            return true;
        }
        int decimals = unsigned.Length - mark - 1;
        double value = whole / PowersOfTen[decimals];
        bool couldBeThousands = decimals == GroupDigits && mark <= GroupDigits && unsigned[0] != '0';
        double withOtherMark = couldBeThousands ? whole : double.NaN;
        if (unsigned[mark] == '.')
            reading = Read(value) with { WithComma = withOtherMark };
        else
            reading = Read(value) with { WithPoint = withOtherMark };
        return true;
    }

    /// <summary>East Asian keyboards type digits and signs in full width: ASCII, at a fixed distance.</summary>
    private static char[] Narrowed(ReadOnlySpan<char> text) =>
        Array.ConvertAll(text.ToArray(), sign => sign is >= '！' and <= '～' ? (char)(sign - '！' + '!') : sign);

    /// <summary>
    /// Eurostat follows a value with a space and flags in alphabetical order: "9.4 b", ": u", ": m@C".
    /// </summary>
    private static ReadOnlySpan<char> WithoutFlags(ReadOnlySpan<char> text)
    {
        int valueEnd = text[0] == ':' ? 1 : text.LastIndexOf(' ');
        if (valueEnd < 0)
            return text;
        ReadOnlySpan<char> value = text[..valueEnd].TrimEnd();
        ReadOnlySpan<char> flags = text[valueEnd..].TrimStart();
        if (flags is [.., '@' or '|', >= 'A' and <= 'Z'])
            flags = flags[..^2];

        // The flag m says that there can be no value. After a number it is metres or millions.
        if (flags.Length > MostFlags || (flags.Contains('m') && value is not ":"))
            return text;
        for (int i = 0; i < flags.Length; i++)
        {
            if (!EurostatFlags.Contains(flags[i], StringComparison.Ordinal) || (i > 0 && flags[i] <= flags[i - 1]))
                return text;
        }
        return value;
    }

    /// <summary>A marker, a bound, or a number with more than digits and a point; null for other text.</summary>
    private static CellReading? ReadSigns(ReadOnlySpan<char> text)
    {
        if (text is "*****")
            return new CellReading(CellKind.Controlled);
        if (text.Length <= LongestMarker && Markers.Contains(text.ToString()))
            return new CellReading(CellKind.Marker);
        if (text.EndsWith($"({Unreliable})"))
            return ReadDecorated(text[..text.LastIndexOf('(')]);
        return Bound(text) is null ? ReadDecorated(text) : new CellReading(CellKind.Censored);
    }

    private static CellReading? ReadDecorated(ReadOnlySpan<char> text)
    {
        bool isLongCode = IsLongCode(text);
        if (text.StartsWith("+/-"))
            text = text[3..];
        text = text.TrimStart('±').Trim();
        bool negative = TakeMinus(ref text);
        if (!text.IsEmpty && Currencies.Contains(text[0], StringComparison.Ordinal))
        {
            text = text[1..].TrimStart();
            negative = negative || TakeMinus(ref text);
        }
        else if (!text.IsEmpty && (text[^1] == '%' || Currencies.Contains(text[^1], StringComparison.Ordinal)))
        {
            text = text[..^1].TrimEnd();
        }

        double sign = negative ? -1 : 1;
        double withPoint = sign * Parse(text, '.', ',');
        double withComma = sign * Parse(text, ',', '.');
        if (double.IsNaN(withPoint) && double.IsNaN(withComma))
            return null;
        CellKind kind = Read(double.IsNaN(withPoint) ? withComma : withPoint).Kind;
        return new CellReading(kind, withPoint, withComma, isLongCode);
    }

    private static bool TakeMinus(ref ReadOnlySpan<char> text)
    {
        if (text.IsEmpty || text[0] is not ('-' or Minus or '–' or '+'))
            return false;
        bool negative = text[0] != '+';
        text = text[1..];
        return negative;
    }

    /// <summary>Digits in groups of three, a fraction and an exponent; NaN for anything else.</summary>
    private static double Parse(ReadOnlySpan<char> text, char decimalMark, char groupMark)
    {
        int wholeLength = 0;
        while (wholeLength < text.Length && IsInWholePart(text[wholeLength], groupMark))
            wholeLength++;
        ReadOnlySpan<char> whole = text[..wholeLength];
        if (!IsWellGrouped(whole))
            return double.NaN;

        Span<char> plain = stackalloc char[LongestNumber];
        int length = 0;
        foreach (char sign in whole)
        {
            if (char.IsAsciiDigit(sign))
                plain[length++] = sign;
        }
        foreach (char sign in text[wholeLength..])
        {
            if (sign != decimalMark && !char.IsAsciiDigit(sign) && sign is not ('e' or 'E' or '+' or '-' or Minus))
                return double.NaN;
            plain[length++] = sign;
        }
        plain.Replace(decimalMark, '.');
        plain.Replace(Minus, '-');

        const NumberStyles Styles = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        bool isNumber = double.TryParse(plain[..length], Styles, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : double.NaN;
    }

    private static bool IsInWholePart(char sign, char groupMark) =>
        char.IsAsciiDigit(sign) || sign == groupMark || OtherGroupMarks.Contains(sign, StringComparison.Ordinal);

    /// <summary>
    /// Digits alone, or a first group of up to three and then threes, with one mark between them all.
    /// </summary>
    private static bool IsWellGrouped(ReadOnlySpan<char> whole)
    {
        int firstMark = whole.IndexOfAnyExceptInRange('0', '9');
        if (firstMark < 0)
            return true;
        if (firstMark is 0 or > GroupDigits || whole[0] == '0')
            return false;
        for (ReadOnlySpan<char> rest = whole[firstMark..]; !rest.IsEmpty; rest = rest[(1 + GroupDigits)..])
        {
            if (rest.Length <= GroupDigits || rest[0] != whole[firstMark])
                return false;
            if (rest.Slice(1, GroupDigits).ContainsAnyExceptInRange('0', '9'))
                return false;
        }
        return true;
    }
}
