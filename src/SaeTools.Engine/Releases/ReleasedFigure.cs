namespace SaeTools.Engine.Releases;

/// <summary>What the figures of one indicator share.</summary>
/// <param name="Rules">How they were rated, rounded and suppressed.</param>
public sealed record ReleasedIndicator(
    string Name,
    string Title,
    string? Unit,
    double Multiplier,
    int Digits,
    Direction? Better,
    IReadOnlyList<Phrase> Rules
);

/// <summary>What a figure that sums several areas stands for.</summary>
/// <param name="Column">The column that formed the groups; null for the sum of all areas.</param>
/// <param name="Label">The group's value in that column.</param>
/// <param name="Members">The keys of its areas.</param>
public sealed record AreaGroup(string? Column, string Label, IReadOnlyList<string> Members);

/// <summary>
/// One row of a release. It keeps no link to its fit, so nothing that is made from it can show what was withheld.
/// </summary>
public sealed record ReleasedFigure(string Area, string Name, ReleasedIndicator Indicator)
{
    public const string Suppressed = "Suppressed";

    internal const string WholeLevel = "";

    internal static readonly Phrase ByPublisher = new("note.withheld");

    /// <summary>A number or a label; null without periods.</summary>
    public object? Period { get; init; }

    /// <summary>Its labels in the columns of -By.</summary>
    public IReadOnlyList<(string Column, string Label)> Cell { get; init; } = [];

    public double Estimate { get; init; } = double.NaN;

    public double Lower { get; init; } = double.NaN;

    public double Upper { get; init; } = double.NaN;

    /// <summary>The reliability, or <see cref="Suppressed"/>; null without an estimate.</summary>
    public string? Quality { get; init; }

    public Phrase? Note { get; init; }

    /// <summary>Null for an area.</summary>
    public AreaGroup? Group { get; init; }

    /// <summary>A total of several areas is not on the scale of any one of them.</summary>
    public bool IsTotal { get; init; }

    /// <summary>A place's figures for two periods can be compared only if they agree in this.</summary>
    public long Makeup { get; init; }

    /// <summary>What weighed its cells. A crude rate and a standardised one differ in this.</summary>
    public string? CellWeight { get; init; }

    /// <summary>The model and its later steps. Figures that were made alike share one list.</summary>
    public IReadOnlyList<Phrase> Method { get; init; } = [];

    /// <summary>Null for an area, the column for a group, and <see cref="WholeLevel"/> for the sum of all.</summary>
    internal string? Level => Group is null ? null : Group.Column ?? WholeLevel;

    /// <summary>The same row, suppressed by the publisher.</summary>
    public ReleasedFigure Withheld() =>
        this with
        {
            Estimate = double.NaN,
            Lower = double.NaN,
            Upper = double.NaN,
            Quality = Suppressed,
            Note = ByPublisher,
        };
}
