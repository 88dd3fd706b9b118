namespace SaeTools.Engine.Formulas;

/// <summary>Parses R's notation for models: terms joined by + and -, crossed by * and :.</summary>
internal sealed class FormulaParser
{
    /// <summary>Each has a variance, and the work of a fit grows with the square of their number.</summary>
    private const int MostGroups = 10;

    private const string GroupForm =
        "Write a group's effect as (1 | region), in brackets and with a plain column. Slopes cannot vary by group.";

    private readonly FormulaLexer _lexer;
    private readonly ExpressionParser _expressions;
    private readonly UsableColumns? _columns;

    /// <summary>The terms that a wildcard gave, by reference.</summary>
    private readonly HashSet<Term> _matched = new(ReferenceEqualityComparer.Instance);
    private string _response = "";
    private bool _hasIntercept = true;
    private Token? _firstSpline;
    private Token? _firstMonotone;

    public FormulaParser(string text, UsableColumns? columns)
    {
        _columns = columns;
        _lexer = new FormulaLexer(text);
        _expressions = new ExpressionParser(_lexer);
    }

    public Formula Parse()
    {
        Token response = TakeResponse();
        _lexer.Expect('~', " Write 'response ~ terms', with back quotes round a name that has spaces.");
        _response = response.Text;
        List<Term> terms = WithoutRepeatedMatches(Sum(isOutermost: true));
        RequireEnd();
        RequireCompatibleCurves();
        if (!_hasIntercept && terms.TrueForAll(term => term.IsGroup))
            throw _lexer.Error(_lexer.Next, "The model has no terms. Write 'y ~ 1' for a common mean.");
        RequireFreeOfResponse(terms, response);
        if (terms.Count(term => term.IsGroup) > MostGroups)
            throw Limits.Exceeded("The formula", MostGroups, "effects of groups", "Use fewer.");
        return new Formula(response.Text, terms, _hasIntercept);
    }

    /// <summary>A wildcard does not add a column that the formula has as a group, a curve or a factor.</summary>
    private List<Term> WithoutRepeatedMatches(List<Term> terms)
    {
        static bool IsSpecial(Term term) =>
            term is { IsGroup: true } or { Shape: not Shape.Linear } or { Variables: [{ IsFactor: true }] };
        HashSet<string> taken = new(
            terms
                .Where(IsSpecial)
                .SelectMany(term => term.Variables)
                .SelectMany(variable => variable.Expression.Columns),
            StringComparer.OrdinalIgnoreCase
        );
        return terms.FindAll(term => !_matched.Contains(term) || !taken.Overlaps(term.Variables[0].Expression.Columns));
    }

    private Token TakeResponse()
    {
        Token response = _lexer.Take();
        if (_lexer.Sees('('))
        {
            throw _lexer.Error(
                response,
                "The left side must be a plain column. To model it on another scale, use -Transform, which also "
                    + "transforms its variance."
            );
        }
        if (!response.IsName && response.Kind != TokenKind.Number)
            throw _lexer.Error(response, "Start with the column of direct estimates, as in 'income ~ education'.");
        return response;
    }

    private void RequireEnd()
    {
        if (_lexer.Next.Kind == TokenKind.End)
            return;
        if (_lexer.Sees('|'))
            throw _lexer.Error(_lexer.Next, GroupForm);
        if (_lexer.Sees('^') || _lexer.Sees('/'))
            throw _lexer.Error(_lexer.Next, "Put arithmetic inside I(), as in I(x^2) or I(a / b).");
        throw _lexer.Error(
            _lexer.Next,
            "Expected '+' or the end. Put back quotes round a name that has spaces or signs, and single quotes round "
                + "the formula."
        );
    }

    private void RequireCompatibleCurves()
    {
        if (_firstSpline is { } spline && _firstMonotone is { } monotone)
        {
            Token later = spline.Position > monotone.Position ? spline : monotone;
            throw _lexer.Error(later, "mono() and s() do not mix. Use s() for every curve, or mono() for every curve.");
        }
        if (!_hasIntercept && (_firstSpline ?? _firstMonotone) is { } curve)
        {
            throw _lexer.Error(
                curve,
                "A curve carries its own level, so the intercept cannot be removed. Leave out '- 1'."
            );
        }
    }

    private void RequireFreeOfResponse(List<Term> terms, Token response)
    {
        bool UsesResponse(Variable variable) =>
            variable.Expression.Columns.Contains(response.Text, StringComparer.OrdinalIgnoreCase);
        if (terms.Find(term => term.Variables.Any(UsesResponse)) is { } circular)
        {
            throw _lexer.Error(
                response,
                $"The term {circular.Text} uses the response, which would explain itself and seem far more precise "
                    + "than it is. Leave the term out."
            );
        }
    }

    private List<Term> Sum(bool isOutermost)
    {
        List<Term> terms = [];
        HashSet<string> keys = [];
        bool adds = !_lexer.Take('-');
        do
        {
            if (isOutermost && _lexer.Next is { Kind: TokenKind.Number, Text: "0" or "1" })
            {
                // + 1 and - 0 both keep the intercept.
                bool isOne = _lexer.Take().Text == "1";
                _hasIntercept = isOne == adds;
            }
            else
            {
                Token start = _lexer.Next;
                if (adds)
                    terms.AddRange(Product().Where(term => keys.Add(term.Key)));
                else
                    keys.ExceptWith(Remove(terms, Product(), start));
                if (terms.Count > Limits.Terms)
                    throw TooManyTerms();
            }
            adds = _lexer.Sees('+');
        } while (_lexer.Take('+') || _lexer.Take('-'));
        return terms;
    }

    /// <returns>The removed terms' keys.</returns>
    private HashSet<string> Remove(List<Term> terms, List<Term> removed, Token start)
    {
        HashSet<string> keys = [.. removed.Select(term => term.Key)];
        int count = terms.RemoveAll(term => keys.Contains(term.Key));

        // A wildcard may have left that column out by itself.
        bool IsColumn(Term term) =>
            term.Variables is [{ Expression: ColumnReference column }] && _columns!.Has(column.Name);
        if (count > 0 || (_matched.Count > 0 && removed.TrueForAll(IsColumn)))
            return keys;
        throw _lexer.Error(
            start,
            "A minus removes an earlier term, and there is no such term. For a difference, write I(a - b); put back "
                + "quotes round a name with a hyphen."
        );
    }

    private List<Term> Product()
    {
        List<Term> terms = Interaction();
        while (_lexer.Sees('*'))
        {
            Token sign = _lexer.Take();
            List<Term> right = Interaction();
            terms = Distinct([.. terms, .. right, .. Cross(terms, right, sign)]);
        }
        return terms;
    }

    private List<Term> Interaction()
    {
        List<Term> terms = Atom();
        while (_lexer.Sees(':'))
        {
            Token sign = _lexer.Take();
            terms = Cross(terms, Atom(), sign);
        }
        return terms;
    }

    private List<Term> Cross(List<Term> left, List<Term> right, Token sign)
    {
        if (left.Concat(right).Any(term => term.Shape != Shape.Linear))
            throw _lexer.Error(sign, "A curve cannot be part of an interaction. Add it with '+'.");
        if (left.Concat(right).Any(term => term.IsGroup))
            throw _lexer.Error(sign, "A group's effect cannot be part of an interaction. Add it with '+'.");
        if (left.Count * right.Count > Limits.Terms)
            throw TooManyTerms();
        static Term Join(Term a, Term b) => new([.. a.Variables.UnionBy(b.Variables, variable => variable.Key)]);
        return Distinct([.. left.SelectMany(_ => right, Join)]);
    }

    private List<Term> Atom()
    {
        if (_lexer.Take('('))
            return Bracketed();
        if (_lexer.Next is { Kind: TokenKind.Name, Text: UsableColumns.Dot })
            return Matches(_lexer.Take());
        if (_lexer.TakePattern() is { } pattern)
            return Matches(pattern);
        Token name = TakeName();
        bool isCall = name.Kind == TokenKind.Name && _lexer.Sees('(');
        string function = isCall ? name.Text.ToUpperInvariant() : "";
        if (function is not ("FACTOR" or "S" or "MONO"))
            return [new Term([new Variable(_expressions.Named(name))])];

        _lexer.Take();
        Term term = function switch
        {
            "S" => Spline(name),
            "MONO" => Monotone(name),
            _ => new Term([TakeFactor()]),
        };
        _lexer.Expect(')');
        return [term];
    }

    private List<Term> Matches(Token wildcard)
    {
        string[] names = _columns?.Matching(wildcard.Text, _response)
            ?? throw _lexer.Error(wildcard, "A wildcard cannot be used here. Name the columns.");
        if (names.Length == 0)
        {
            throw _lexer.Error(
                wildcard,
                "That matches no usable column; -Verbose says why. Name the covariates, or write 'y ~ 1' for none."
            );
        }
        List<Term> terms = [.. names.Select(name => new Term([new Variable(new ColumnReference(name))]))];
        _matched.UnionWith(terms);
        return terms;
    }

    private List<Term> Bracketed()
    {
        if (_lexer.Next is { Kind: TokenKind.Number, Text: "0" or "1" })
            return Groups();
        List<Term> inner = _lexer.Nested(() => Sum(isOutermost: false));
        if (_lexer.Sees('|'))
            throw _lexer.Error(_lexer.Next, GroupForm);
        _lexer.Expect(')');
        return inner;
    }

    private Term Spline(Token name)
    {
        _firstSpline ??= name;
        var variable = new Variable(_expressions.Named(TakeName()));
        return new Term([variable], Shape.Spline, Segments: _lexer.Take(',') ? Segments() : 0);
    }

    private Term Monotone(Token name)
    {
        _firstMonotone ??= name;
        var variable = new Variable(_expressions.Named(TakeName()));
        return new Term([variable], Shape.Monotone, Direction: _lexer.Take(',') ? Direction() : 0);
    }

    private Variable TakeFactor() => new(new ColumnReference(TakeName().Text), IsFactor: true);

    /// <summary>The rest of (1 | a), (1 | a:b), or (1 | a/b), which is short for (1 | a) + (1 | a:b).</summary>
    private List<Term> Groups()
    {
        Token level = _lexer.Take();
        if (level.Text != "1" || !_lexer.Take('|'))
            throw _lexer.Error(level, GroupForm);
        List<Term> groups = [];
        List<Variable> columns = [];
        do
        {
            do
            {
                columns.Add(TakeFactor());
            } while (_lexer.Take(':'));
            groups.Add(new Term([.. columns.DistinctBy(column => column.Key)]) { IsGroup = true });
        } while (_lexer.Take('/'));
        _lexer.Expect(')', $" {GroupForm}");
        return groups;
    }

    private Token TakeName()
    {
        if (_lexer.Next is { IsName: true } and not { Kind: TokenKind.Name, Text: "." })
            return _lexer.Take();
        throw _lexer.Error(
            _lexer.Next,
            "Expected a column's name. Put back quotes round one that is a number or has signs."
        );
    }

    private int Segments()
    {
        Token token = _lexer.Take();
        bool isWhole = token.Kind == TokenKind.Number && double.IsInteger(token.Number);
        if (isWhole && token.Number is >= 1 and <= Limits.SplineSegments)
            return (int)token.Number;
        throw _lexer.Error(token, $"Give a whole number of segments from 1 to {Limits.SplineSegments}.");
    }

    private int Direction()
    {
        Token token = _lexer.Take();
        return token.Text.ToUpperInvariant() switch
        {
            "INCREASING" => 1,
            "DECREASING" => -1,
            _ => throw _lexer.Error(token, "The direction is increasing or decreasing."),
        };
    }

    private static List<Term> Distinct(List<Term> terms)
    {
        List<Term> distinct = [.. terms.DistinctBy(term => term.Key)];
        return distinct.Count <= Limits.Terms ? distinct : throw TooManyTerms();
    }

    private static SaeException TooManyTerms() =>
        Limits.Exceeded("The formula", Limits.Terms, "terms", "Use fewer covariates or interactions.");
}
