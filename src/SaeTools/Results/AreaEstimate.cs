using System.Management.Automation;
using SaeTools.Engine.Estimation;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>One area's estimate of one indicator. It is a view of its fit, which no public member reveals.</summary>
public class AreaEstimate
{
    private AreaEstimate(EstimateSet set, int cell)
    {
        Set = set;
        Cell = cell;
    }

    /// <summary>For <see cref="WiderRow{TRow}"/>.</summary>
    internal AreaEstimate(AreaEstimate row)
        : this(row.Set, row.Cell) { }

    public string Area => Set.Area(Cell);

    public string Indicator => Set.Indicator(Cell);

    public double? Estimate => Known(Set.Estimate[Cell]);

    public double? Mse => Known(Set.Mse[Cell]);

    public double? Rmse => Known(Math.Sqrt(Set.Mse[Cell]));

    public double? Cv => Known(Set.Cv(Cell));

    public double? Lower => Known(Set.Bound(Cell, -1));

    public double? Upper => Known(Set.Bound(Cell, 1));

    public string? Reliability => Set.Reliability(Cell);

    public double? Direct => Known(Set.Direct[Cell]);

    public double? DirectVariance => Known(Set.DirectVariance[Cell]);

    public double? DirectCv => Known(Set.DirectCv(Cell));

    public double? Synthetic => Known(Set.Synthetic[Cell]);

    public double? Shrinkage => Known(Set.Shrinkage[Cell]);

    public double? CrossMse => Known(Set.CrossMse(Cell));

    public string Source => Set.Source[Cell].ToString();

    public string? MseMethod => Set.MseMethod[Cell];

    public string Model => Set.Formula(Cell);

    public double? IntervalRmse => Known(Math.Sqrt(Set.IntervalVariance(Cell)));

    internal EstimateSet Set { get; }

    internal int Cell { get; }

    public override string ToString() => $"{Area}: {Indicator} {Number(Estimate)}";

    /// <summary>The row as it is emitted, with its period and the columns of -Keep.</summary>
    internal static PSObject Row(EstimateSet set, int cell) =>
        KeptColumns.Around(new AreaEstimate(set, cell), new SetCell(set, cell));
}
