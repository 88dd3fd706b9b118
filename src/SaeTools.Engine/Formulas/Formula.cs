namespace SaeTools.Engine.Formulas;

/// <summary>A parsed <c>response ~ terms</c>. Its text parses back to the same formula.</summary>
public sealed class Formula
{
    internal Formula(string response, IEnumerable<Term> terms, bool hasIntercept)
    {
        // As in R, main effects come before interactions.
        (Response, Terms, HasIntercept) = (response, [.. terms.OrderBy(term => term.Variables.Count)], hasIntercept);
    }

    public string Response { get; }

    internal IReadOnlyList<Term> Terms { get; }

    internal bool HasIntercept { get; }

    internal Shape Shape => Terms.Select(term => term.Shape).DefaultIfEmpty().Max();

    /// <summary>Parses the written-out form too, so that the limits hold for the text that rows give as their Model.</summary>
    public static Formula Parse(string text) => new FormulaParser(new FormulaParser(text).Parse().ToString()).Parse();

    public override string ToString() =>
        $"{ColumnReference.Quoted(Response)} ~ {(Terms.Count == 0 ? "1" : string.Join(" + ", Terms.Select(term => term.Text)))}{(HasIntercept ? "" : " - 1")}";

    /// <summary>Refuses s() and mono() where a method has no use for them.</summary>
    internal void RequireLinear(string mend)
    {
        if (Terms.FirstOrDefault(term => term.Shape != Shape.Linear) is { } curve)
            throw new SaeException(ErrorId.InvalidFormula, $"The term {curve.Text} cannot be used here. {mend}");
    }
}
