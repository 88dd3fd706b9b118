using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;

namespace SaeTools.Engine.Releases;

/// <summary>What figures are made of, so that a report compares only like with like.</summary>
internal sealed class Makeups
{
    private readonly Dictionary<EstimateSet, HashSet<int>> _benchmarked = [];

    /// <summary>The column that weighed the cells of -By, "" for equal weights, or null if none were summed.</summary>
    public static string? CellWeightOf(SetCell row)
    {
        if (row.Set.Origin is not AggregateRun run)
            return null;
        SetCell member = run.Rows[run.Sums[row.Cell].Members[0]];
        bool sumsCells = CellColumns(member) > CellColumns(row);
        return sumsCells ? run.Columns.Weight ?? "" : CellWeightOf(member);
    }

    /// <summary>A hash of the areas and cells under a figure, and of which of them were benchmarked.</summary>
    public long Of(SetCell row)
    {
        long HashOf(SetCell leaf) =>
            HashCode.Combine(leaf.Area == row.Area ? null : leaf.Area, leaf.Subgroup, IsBenchmarked(leaf));
        return row.Leaves.Sum(HashOf);
    }

    private static int CellColumns(SetCell row) => row.Table.Subgroups?.Columns.Count ?? 0;

    private bool IsBenchmarked(SetCell row)
    {
        if (!_benchmarked.TryGetValue(row.Set, out HashSet<int>? cells))
            _benchmarked[row.Set] = cells = Benchmark.CellsIn(row.Set);
        return cells.Contains(row.Cell);
    }
}
