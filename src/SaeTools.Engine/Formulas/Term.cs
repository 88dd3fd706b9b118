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

/// <summary>A product of variables, a curve in one, or the groups that their levels form.</summary>
/// <param name="Direction">Of a monotone term: 1, -1, or 0 for that of the linear fit.</param>
/// <param name="Segments">Of a spline: 0 for the default.</param>
internal sealed record Term(
    IReadOnlyList<Variable> Variables,
    Shape Shape = Shape.Linear,
    int Direction = 0,
    int Segments = 0
)
{
    /// <summary>True for (1 | region): a random effect for each level, and no column of the design.</summary>
    public bool IsGroup { get; init; }

    /// <summary>What stands after the bar.</summary>
    public string GroupName => string.Join(':', Variables.Select(variable => variable.Expression.Text));

    public string Text =>
        Shape switch
        {
            Shape.Monotone when Direction == 0 => $"mono({Variables[0].Text})",
            Shape.Monotone => $"mono({Variables[0].Text}, {(Direction > 0 ? "increasing" : "decreasing")})",
            Shape.Spline when Segments == 0 => $"s({Variables[0].Text})",
            Shape.Spline => $"s({Variables[0].Text}, {Segments})",
            _ when IsGroup => $"(1 | {GroupName})",
            _ => string.Join(':', Variables.Select(variable => variable.Text)),
        };

    /// <summary>The same for a:b and B:a.</summary>
    public string Key =>
        Shape switch
        {
            Shape.Linear when IsGroup => $"1|{KeyOf(Variables)}",
            Shape.Linear => KeyOf(Variables),
            _ => Text.ToUpperInvariant(),
        };

    /// <summary>Whether it is the other term, or an interaction with all of its variables.</summary>
    public bool Contains(Term other) => other.Variables.All(part => Variables.Any(own => own.Key == part.Key));

    public static string KeyOf(IEnumerable<Variable> variables) =>
        string.Join(':', variables.Select(variable => variable.Key).Order(StringComparer.Ordinal));
}
