using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Formulas;

/// <summary>Reads -Include. A name means the formula's terms in that column alone; any other term is added.</summary>
internal static class IncludedTerms
{
    /// <returns>The formula with the added terms, and the keys of the terms that every candidate must have.</returns>
    public static (Formula Full, HashSet<string> Required) Add(
        Formula formula,
        IReadOnlyList<string> include,
        Table input
    )
    {
        List<Term> terms = [.. formula.Terms];
        List<Term> groups = [.. formula.Groups];
        HashSet<string> required = [];
        foreach (Term asked in include.SelectMany(text => Read(text, formula.Response, input)))
        {
            if (asked.IsGroup)
            {
                groups.Add(asked);
                continue;
            }
            Term[] matches = Matches(asked, terms);
            if (matches.Length == 0)
            {
                matches = [asked];
                terms.Add(asked);
            }
            required.UnionWith(terms.Where(own => matches.Any(match => match.Contains(own))).Select(own => own.Key));
        }
        // Parsed again, so that the added terms meet the rules of a formula.
        var full = new Formula(formula.Response, [.. terms, .. groups], formula.HasIntercept);
        return (Formula.Parse(full.ToString()), required);
    }

    private static IEnumerable<Term> Read(string text, string response, Table input)
    {
        if (input.Find(text) is not null)
            return [new Term([new Variable(new ColumnReference(text))])];
        Formula parsed = Formula.Parse($"{ColumnReference.Quoted(response)} ~ {text}");
        return parsed.Terms.Concat(parsed.Groups);
    }

    private static Term[] Matches(Term asked, List<Term> terms)
    {
        Term[] same = [.. terms.Where(own => own.Key == asked.Key)];
        if (same.Length > 0)
            return same;
        if (asked is { Shape: Shape.Linear, Variables: [{ Expression: ColumnReference column }] })
            return [.. terms.Where(own => UsesOnly(own, column.Name))];
        return [];
    }

    private static bool UsesOnly(Term term, string column) =>
        term.Variables is [Variable only] && only.Expression.Columns.All(name => ColumnNames.Same(name, column));
}
