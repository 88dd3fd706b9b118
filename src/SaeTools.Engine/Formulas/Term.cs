namespace SaeTools.Engine.Formulas;

public enum Shape
{
    Linear,
    Monotone,
    Spline,
}

/// <summary>One part of a term: a column, a function of columns, or a column taken as categories.</summary>
internal sealed record Variable(Expression Expression, bool IsFactor = false)
{
    public string Text => IsFactor ? $"factor({Expression.Text})" : Expression.Text;

    public string Key => Text.ToUpperInvariant();
}

/// <summary>A product of variables, or a curve in one.</summary>
/// <param name="Direction">Of a monotone term: 1, -1, or 0 for that of the linear fit.</param>
/// <param name="Segments">Of a spline: 0 for the default.</param>
internal sealed record Term(
    IReadOnlyList<Variable> Variables,
    Shape Shape = Shape.Linear,
    int Direction = 0,
    int Segments = 0
)
{
    public string Text =>
        Shape switch
        {
            Shape.Monotone =>
                $"mono({Variables[0].Text}{Direction switch { > 0 => ", increasing", < 0 => ", decreasing", _ => "" }})",
            Shape.Spline => $"s({Variables[0].Text}{(Segments > 0 ? $", {Segments}" : "")})",
            _ => string.Join(':', Variables.Select(variable => variable.Text)),
        };

    /// <summary>The same for a:b and B:a.</summary>
    public string Key => Shape == Shape.Linear ? KeyOf(Variables) : Text.ToUpperInvariant();

    /// <summary>Whether it is the other term, or an interaction with all of its variables.</summary>
    public bool Contains(Term other) => other.Variables.All(part => Variables.Any(own => own.Key == part.Key));

    public static string KeyOf(IEnumerable<Variable> variables) =>
        string.Join(':', variables.Select(variable => variable.Key).Order(StringComparer.Ordinal));
}
