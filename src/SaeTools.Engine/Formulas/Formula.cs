namespace SaeTools.Engine.Formulas;

/// <summary>A parsed <c>response ~ terms</c>. Its text parses back to the same formula.</summary>
public sealed class Formula
{
    internal Formula(string response, IEnumerable<Term> terms, bool hasIntercept)
    {
        // As in R, main effects come before interactions.
        Term[] ordered = [.. terms.OrderBy(term => term.Variables.Count)];
        Response = response;
        Terms = [.. ordered.Where(term => !term.IsGroup)];
        Groups = [.. ordered.Where(term => term.IsGroup)];
        HasIntercept = hasIntercept;
    }

    public string Response { get; }

    /// <summary>The terms that give the design its columns.</summary>
    internal IReadOnlyList<Term> Terms { get; }

    /// <summary>The terms such as (1 | region).</summary>
    internal IReadOnlyList<Term> Groups { get; }

    /// <summary>Of the terms and the groups, each once.</summary>
    internal IEnumerable<Variable> Variables =>
        Terms.Concat(Groups).SelectMany(term => term.Variables).DistinctBy(variable => variable.Key);

    internal bool HasIntercept { get; }

    internal Shape Shape => Terms.Select(term => term.Shape).DefaultIfEmpty().Max();

    /// <summary>
    /// Parses the written-out form too, so that the limits hold for the text that rows give as their Model.
    /// </summary>
    /// <param name="columns">What wildcards stand for; null where there can be none.</param>
    public static Formula Parse(string text, UsableColumns? columns)
    {
        Formula given = new FormulaParser(text, columns).Parse();
        return new FormulaParser(given.ToString(), columns: null).Parse();
    }

    public static Formula Parse(string text) => Parse(text, columns: null);

    /// <summary>False only where it surely has none, and so can be parsed without a table.</summary>
    public static bool MayHaveWildcard(string text) => text.AsSpan().ContainsAny('.', '*');

    public override string ToString()
    {
        IEnumerable<string> terms = Terms.Select(term => term.Text).DefaultIfEmpty("1");
        string sum = string.Join(" + ", terms.Concat(Groups.Select(group => group.Text)));
        return $"{ColumnReference.Quoted(Response)} ~ {sum}{(HasIntercept ? "" : " - 1")}";
    }

    /// <summary>Refuses s(), mono() and (1 | group) where a method has no use for them.</summary>
    /// <param name="mend">What to do about a curve.</param>
    internal void RequireLinear(string mend)
    {
        if (Terms.FirstOrDefault(term => term.Shape != Shape.Linear) is { } curve)
            throw new SaeException(ErrorId.InvalidFormula, $"The term {curve.Text} cannot be used here. {mend}");
        if (Groups is [Term group, ..])
        {
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"The term {group.Text} cannot be used here: this method has no effects for groups."
                    + " Leave it out, or use factor() for a level in each group."
            );
        }
    }
}
