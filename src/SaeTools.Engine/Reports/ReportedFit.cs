using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Reports;

/// <summary>
/// The cells of one set that a report shows, and the checks of its model or, for sums, of the models under them.
/// </summary>
public sealed record ReportedFit(EstimateSet Set, IReadOnlyList<int> Cells, IReadOnlyList<CheckResult> Checks)
{
    /// <summary>Beyond so many rows that share effects, a refit is slow enough that a report takes fewer.</summary>
    private const int ManyRows = 1_000;
    private const int FewerReplicates = 200;

    public RowEdits Edits { get; init; } = new();

    /// <summary>Checks each model once, however many sets a bootstrap or a benchmark has made of it.</summary>
    /// <param name="map">With one, the checks include Moran's I.</param>
    public static ReportedFit[] Of(SetCell[] rows, RowEdits edits, int? replicates, AreaMap? map, RunContext context)
    {
        ILookup<EstimateOrigin, int> shown = rows.Where(row => !edits.HidesDirect(row))
            .ToLookup(row => row.Set.Origin, row => row.Cell);
        Dictionary<EstimateOrigin, IReadOnlyList<CheckResult>> checks = [];
        IReadOnlyList<CheckResult> ChecksOf(EstimateSet set)
        {
            if (!checks.ContainsKey(set.Origin))
                checks[set.Origin] = Redaction.OfAreas(Check(set, replicates, map, context), set, shown[set.Origin]);
            return checks[set.Origin];
        }
        CheckResult[] Under(EstimateSet set) => [.. set.Fits.DistinctBy(fit => fit.Origin).SelectMany(ChecksOf)];
        IEnumerable<IGrouping<EstimateSet, int>> sets = rows.GroupBy(row => row.Set, row => row.Cell);
        return [.. sets.Select(cells => new ReportedFit(cells.Key, [.. cells], Under(cells.Key)) { Edits = edits })];
    }

    private static IReadOnlyList<CheckResult> Check(EstimateSet set, int? replicates, AreaMap? map, RunContext context)
    {
        if (set.Origin is not ModelRun run)
            return [];
        bool isSlow = run.Layout.Rows > ManyRows && run.Problem is { Spec.SharesEffects: true };
        var options = new ReplicateOptions(replicates ?? (isSlow ? FewerReplicates : ModelChecker.DefaultReplicates));
        return ModelChecker.Run(set, options, context, map?.Neighbors(ModelChecker.AreasOf(set), context));
    }
}
