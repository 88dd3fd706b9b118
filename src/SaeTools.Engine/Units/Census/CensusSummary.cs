using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>All that a fit keeps of a census. A saved fit holds this in its place.</summary>
/// <param name="Bins">For each row, its units sorted by their fitted predictors, as the model lays them out.</param>
/// <param name="Sums">For each row, what else the model sums over its units.</param>
public sealed record CensusSummary(CensusOutline Outline, RaggedRows Bins, RaggedRows Sums);

/// <summary>What is known of a census before any fit. A row is an area, or a cell of -By in an area.</summary>
/// <param name="Rows">The areas' key first, then the columns that are constant in each row, and their sizes.</param>
/// <param name="Cells">Each row's cell, numbered as the survey's are.</param>
/// <param name="Units">Each row's number of units.</param>
/// <param name="Weights">The total weight of those that lack nothing.</param>
/// <param name="Means">Their weighted mean of each column of the design.</param>
/// <param name="ClusterShares">The sum of each row's clusters' squared shares; empty if those are not known.</param>
public sealed record CensusOutline(
    Table Rows,
    int[] Cells,
    double[] Units,
    double[] Weights,
    RaggedRows Means,
    double[] ClusterShares,
    LevelShares Levels
)
{
    /// <summary>The weighted mean of each column of the design, over some rows.</summary>
    /// <returns>Null if they have no units.</returns>
    internal double[]? MeansOver(IEnumerable<int> rows)
    {
        int[] filled = [.. rows.Where(row => Weights[row] > 0)];
        double weight = filled.Sum(row => Weights[row]);
        double Mean(int column) => filled.Sum(row => Weights[row] / weight * Means.Of(row)[column]);
        return filled.Length == 0 ? null : [.. Enumerable.Range(0, Means.Of(filled[0]).Length).Select(Mean)];
    }
}

/// <summary>The levels of the groups, such as (1 | region), that each row's units have.</summary>
/// <param name="Counts">Each group's number of levels, in the survey and the census together.</param>
/// <param name="Shares">For each row, each of those levels' share of its weight.</param>
/// <param name="Groups">The group of each of the shares.</param>
/// <param name="Levels">Its level in that group.</param>
public sealed record LevelShares(int[] Counts, RaggedRows Shares, int[] Groups, int[] Levels);

/// <summary>Lists of numbers, end to end.</summary>
/// <param name="Starts">Where each begins, and where the last ends.</param>
public sealed record RaggedRows(int[] Starts, double[] Values)
{
    internal static RaggedRows From(IEnumerable<IEnumerable<double>> rows)
    {
        List<int> starts = [0];
        List<double> values = [];
        foreach (IEnumerable<double> row in rows)
        {
            values.AddRange(row);
            starts.Add(values.Count);
        }
        return new RaggedRows([.. starts], [.. values]);
    }

    internal ReadOnlySpan<double> Of(int row) => Values.AsSpan(Starts[row]..Starts[row + 1]);

    /// <summary>The places of a row's numbers among all.</summary>
    internal IEnumerable<int> Places(int row) => Enumerable.Range(Starts[row], Starts[row + 1] - Starts[row]);
}
