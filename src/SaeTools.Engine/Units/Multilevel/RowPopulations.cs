using SaeTools.Engine.Models.Multilevel;
using SaeTools.Engine.Models.NestedError;

namespace SaeTools.Engine.Units;

/// <summary>Puts what was kept of each row's population in terms of the model's unknowns.</summary>
internal sealed class RowPopulations(
    SurveyUnits survey,
    UnitDomains domains,
    CensusSummary summary,
    CoefficientColumns columns,
    RandomEffects effects
)
{
    private readonly CensusOutline _outline = summary.Outline;

    /// <summary>The unknowns that some record has.</summary>
    private readonly HashSet<int> _observed = [.. effects.OfRecords.SelectMany(unknowns => unknowns)];

    /// <param name="hasNeighbors">Whether an area has one.</param>
    public RowUnits[] All(Func<int, bool> hasNeighbors)
    {
        double clusterSize = TypicalClusterSize();
        return [.. domains.Table.AreaOf.Select((area, row) => Of(row, area, clusterSize, hasNeighbors(area)))];
    }

    private RowUnits Of(int row, int area, double clusterSize, bool hasNeighbors)
    {
        if (!domains.CanPredict[row])
            return new RowUnits(area, [], [], new double[columns.Count], new double[columns.Count], 0);

        int[] unknowns = effects.OfRow(row);
        ReadOnlySpan<double> means = _outline.Means.Of(row);
        ReadOnlySpan<double> shares = _outline.Levels.Shares.Of(row);
        ReadOnlySpan<double> slopes = summary.Sums.Of(row);
        int shared = unknowns.Length - shares.Length;
        double[] level = [.. columns.Express(means, area), .. shares, .. Enumerable.Repeat(1.0, shared)];
        double[] stretch =
        [
            .. columns.ExpressDifference(slopes[..means.Length]),
            .. slopes[means.Length..],
            .. new double[shared],
        ];

        UnitBin[] bins = CensusBins.Restored(summary.Bins.Of(row));
        double unitShare = bins.Sum(bin => bin.SquaredShare);
        double clusterShare =
            _outline.ClusterShares.Length > 0 ? _outline.ClusterShares[row] : Math.Min(1, clusterSize * unitShare);
        return new RowUnits(area, bins, unknowns, level, stretch, clusterShare)
        {
            Borrows = hasNeighbors || unknowns.Any(_observed.Contains),
        };
    }

    /// <summary>
    /// For a population that does not name its clusters: a cluster's units in one row, if both stages of the design
    /// took the same fraction. That is √(n/N) each, so a cluster has √(N/n) units for each of its records.
    /// </summary>
    private double TypicalClusterSize()
    {
        if (survey.Sampling.Clusters is not { } clusters)
            return 0;
        int[] counts = domains.RecordCounts;
        int[] sampled = [.. Enumerable.Range(0, _outline.Units.Length).Where(row => counts[row] > 0)];
        sampled = Array.FindAll(sampled, row => double.IsFinite(_outline.Units[row]));
        double fraction = sampled.Sum(row => counts[row]) / sampled.Sum(row => _outline.Units[row]);
        double records = (double)clusters.Length / clusters.Zip(domains.RowOfRecord).Distinct().Count();
        return records / Math.Sqrt(fraction < 1 ? fraction : 1);
    }
}
