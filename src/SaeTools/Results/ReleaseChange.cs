using SaeTools.Engine.Releases;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>What has become of one figure since the previous release.</summary>
public class ReleaseChange
{
    private readonly FigureChange _change;

    internal ReleaseChange(FigureChange change) => _change = change;

    /// <summary>For <see cref="WiderRow{TRow}"/>.</summary>
    internal ReleaseChange(ReleaseChange row)
        : this(row._change) { }

    public string Area => _change.Area;

    public string Indicator => _change.Indicator;

    public double? Previous => Known(_change.Previous);

    public double? Estimate => Known(_change.Estimate);

    public double? Change => Known(_change.Change);

    public string Status => _change.Status.ToString();

    /// <summary>The labels of its cell of -By.</summary>
    internal IEnumerable<object?> Cell =>
        _change.Keys.Where(key => key.Column != KeyedRows.Period).Select(key => key.Value);

    public override string ToString() => $"{Area}: {Indicator} {Status}";
}
