using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>One published estimate: what a row in a pipeline stands for. Sets are told apart by identity.</summary>
public readonly record struct SetCell(EstimateSet Set, int Cell)
{
    public AreaTable Table => Set.Input;

    public int Row => Set.Layout.RowOf(Cell);

    public string Area => Set.Area(Cell);

    /// <summary>What a message calls it: its area, and its cell and period if it has them.</summary>
    public string Name => Table.RowName(Row);

    public string Indicator => Set.Indicator(Cell);

    public double Estimate => Set.Estimate[Cell];

    /// <summary>The same text for the same period in any table; null without periods.</summary>
    internal string? Moment => Table.Periods?.Moment(Row);

    /// <summary>The same text for the same cell of -By in any table; null without cells.</summary>
    internal string? Subgroup => Table.Subgroups?.Label(Row);

    /// <summary>Whether a larger area's figure is the weighted mean of its parts', as a median is not.</summary>
    internal bool IsAdditive =>
        Leaves.Take(1).All(leaf => (leaf.Set.Origin as ModelRun)?.Fit.IsAdditive(leaf.Cell) ?? true);

    /// <summary>This row or, for a sum, the rows of the fits under it.</summary>
    internal IEnumerable<SetCell> Leaves =>
        Set.Origin is AggregateRun sums ? sums.Sums[Cell].Members.SelectMany(i => sums.Rows[i].Leaves) : [this];
}
