using SaeTools.Engine.Releases;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>One figure as it is published: labelled, rounded and, where it must be, suppressed.</summary>
public class ReleaseRow
{
    internal ReleaseRow(ReleasedFigure figure) => Figure = figure;

    /// <summary>For <see cref="WiderRow{TRow}"/>.</summary>
    internal ReleaseRow(ReleaseRow row)
        : this(row.Figure) { }

    public string Area => Figure.Area;

    public string Name => Figure.Name;

    public string Indicator => Figure.Indicator.Name;

    public string Title => Figure.Indicator.Title;

    public string? Unit => Figure.Indicator.Unit;

    public double? Estimate => Known(Figure.Estimate);

    public double? Lower => Known(Figure.Lower);

    public double? Upper => Known(Figure.Upper);

    public string? Quality => Figure.Quality;

    public string? Note => Figure.Note is { } note ? Phrasebook.English.Say(note) : null;

    internal ReleasedFigure Figure { get; }

    public override string ToString() => $"{Area}: {Indicator} {(Estimate is null ? Note : Number(Estimate, 15))}";
}
