using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>One estimate's difference from another area, a number, an earlier period or the mean.</summary>
public class AreaComparison
{
    // Not a SetCell: a field of an engine struct would load the engine before EngineLoader has run.
    private readonly EstimateSet _set;
    private readonly int _cell;
    private readonly Comparison _comparison;

    internal AreaComparison(SetCell row, Comparison comparison)
    {
        (_set, _cell) = row;
        _comparison = comparison;
    }

    /// <summary>For <see cref="WiderRow{TRow}"/>.</summary>
    internal AreaComparison(AreaComparison row)
        : this(row.Row, row._comparison) { }

    public string Area => _set.Area(_cell);

    public string Indicator => _set.Indicator(_cell);

    public string Against => _comparison.Against;

    public double? Estimate => Known(_set.Estimate[_cell]);

    public double? Difference => Known(_comparison.Difference);

    public double? Rmse => Known(Math.Sqrt(_comparison.Mse));

    public double? Lower => Known(_comparison.Lower);

    public double? Upper => Known(_comparison.Upper);

    public double? ProbabilityHigher => Known(_comparison.ProbabilityHigher);

    public string? Verdict => _comparison.Verdict?.ToString();

    internal SetCell Row => new(_set, _cell);

    public override string ToString() => $"{Area}: {Indicator} {Number(Difference)} against {Against}";
}
