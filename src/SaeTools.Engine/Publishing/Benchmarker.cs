using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

public sealed record BenchmarkOptions(
    string? Weight,
    string? Group,
    BenchmarkTargets Targets,
    BenchmarkMethod Method = BenchmarkMethod.Ratio
);

/// <summary>Adjusts estimates so that each group's weighted mean meets its target.</summary>
public static class Benchmarker
{
    private const string Everything = "all areas";
    private const string MseSuffix = "+Adjustment";

    /// <param name="cells">The cells to benchmark; the rest of the set takes no part.</param>
    public static EstimateSet Apply(
        EstimateSet set,
        IReadOnlyCollection<int> cells,
        BenchmarkOptions options,
        RunContext context
    )
    {
        BenchmarkGroup[] groups = Groups(set, cells, options, context);
        double[] estimate = [.. set.Estimate],
            mse = [.. set.Mse];
        string?[] method = [.. set.MseMethod];
        foreach (BenchmarkGroup group in groups)
        {
            double target = group.Target ?? group.Mean(set.Direct),
                mean = group.Mean(estimate);
            if (double.IsNaN(target))
                throw new SaeException(
                    ErrorId.InvalidArgument,
                    $"The group {Wording.Quote(group.Name)} has no direct estimate to make a target from. Give -Target, or merge the group with another."
                );
            if (group.Spread is null && !(target / mean > 0 && double.IsFinite(target / mean)))
                throw new SaeException(
                    ErrorId.InvalidArgument,
                    $"No positive ratio takes the mean of {Wording.Quote(group.Name)}, {Wording.Number(mean)}, to {Wording.Number(target)}. Use -Method Difference."
                );
            if (group.Target is not null && Math.Abs(target - mean) > 2 * Math.Min(Math.Abs(mean), Math.Abs(target)))
                context.Warn(
                    $"The target of {Wording.Quote(group.Name)}, {Wording.Number(target)}, is far from its estimates' mean, {Wording.Number(mean)}. A target is a weighted mean in the estimates' units, not a total."
                );
            group.Meet(target, estimate);
            foreach (int cell in group.Cells)
            {
                CheckDomain(set, cell, estimate[cell]);
                mse[cell] += (estimate[cell] - set.Estimate[cell]) * (estimate[cell] - set.Estimate[cell]);
                method[cell] =
                    method[cell] is { } before && !before.EndsWith(MseSuffix, StringComparison.Ordinal)
                        ? before + MseSuffix
                        : method[cell];
            }
        }
        double Shift(int cell) => estimate[cell] - set.Estimate[cell];
        double[] crossTerms = [.. set.CrossTerms];
        for (int row = 0; row < crossTerms.Length; row++)
            crossTerms[row] += Shift(set.Layout.Cell(0, row)) * Shift(set.Layout.Cell(1, row));
        return set with
        {
            Estimate = estimate,
            Mse = mse,
            CrossTerms = crossTerms,
            ExpectedSquaredError = set
                .ExpectedSquaredError?.Select((error, cell) => error + Shift(cell) * Shift(cell))
                .ToArray(),
            MseMethod = method,
            Adjustments = [.. set.Adjustments, new Benchmark(options.Method, groups)],
        };
    }

    private static BenchmarkGroup[] Groups(
        EstimateSet set,
        IReadOnlyCollection<int> cells,
        BenchmarkOptions options,
        RunContext context
    )
    {
        AreaTable table = set.Input;
        int[] used = [.. cells.Distinct().Where(cell => !double.IsNaN(set.Estimate[cell])).Order()];
        context.WarnAreas(
            [.. cells.Except(used).Select(set.Area).Distinct()],
            "without an estimate",
            "They take no part in the benchmark."
        );
        if (options.Targets.AreGiven && used.Select(set.Indicator).Distinct().Skip(1).Any())
            throw new SaeException(
                ErrorId.InvalidArgument,
                "One -Target cannot serve two indicators. Benchmark one at a time, after Where-Object Indicator -eq <name>."
            );
        if (!options.Targets.AreGiven)
            context.WarnAreas(
                [.. used.Where(cell => double.IsNaN(set.Direct[cell])).Select(set.Area).Distinct()],
                "without a direct estimate",
                "The target is the mean of the other areas; give -Target if these differ from them."
            );
        if (options.Weight is null)
            context.Warn(
                "No -Weight is given, so every area counts equally. A population total needs the areas' populations."
            );

        double[] weights = options.Weight is null
            ? [.. Enumerable.Repeat(1.0, table.RowCount)]
            : table.Numbers(options.Weight, context);
        Column? labels = options.Group is null ? null : table.Table.Require(options.Group);
        string Label(int row) =>
            labels is null
                ? Everything
                : labels.Text(row)
                    ?? throw table.Invalid(
                        labels.Name,
                        row,
                        "puts the area in no group. Fill it in, or filter the area out",
                        ErrorId.InvalidArgument
                    );
        IGrouping<(int, string Name), int>[] members =
        [
            .. used.GroupBy(cell => (set.Layout.IndicatorOf(cell), Label(set.Layout.RowOf(cell)))),
        ];
        LabelChecks.WarnOfTwins(members.Select(group => group.Key.Name).Distinct(), options.Group ?? "", context);
        int[][] rows = [.. members.Select(group => group.Select(cell => set.Layout.RowOf(cell)).ToArray())];
        double?[] targets = options.Targets.Resolve([.. members.Select(group => group.Key.Name)], rows, table, context);

        return
        [
            .. members.Select(
                (group, g) =>
                {
                    int bad = rows[g].FirstOrDefault(row => !(weights[row] >= 0), -1);
                    double total = rows[g].Sum(row => weights[row]);
                    if (bad >= 0 || total == 0)
                        throw table.Invalid(
                            options.Weight!,
                            bad >= 0 ? bad : rows[g][0],
                            "cannot serve as a weight. Give each area a weight of 0 or more, and each group a positive one"
                        );
                    double[] shares = [.. rows[g].Select(row => weights[row] / total)];
                    return new BenchmarkGroup(
                        group.Key.Name,
                        [.. group],
                        shares,
                        targets[g],
                        Spread(set, group.Key.Name, [.. group], shares, options.Method)
                    );
                }
            ),
        ];
    }

    private static double[]? Spread(EstimateSet set, string group, int[] cells, double[] shares, BenchmarkMethod method)
    {
        if (method != BenchmarkMethod.MseWeighted)
            return method == BenchmarkMethod.Ratio ? null : [.. cells.Select(_ => 1.0)];
        double total = cells.Select((cell, i) => shares[i] * shares[i] * set.Mse[cell]).Sum();
        return total > 0
            ? [.. cells.Select((cell, i) => shares[i] * set.Mse[cell] / total)]
            : throw new SaeException(
                ErrorId.InvalidArgument,
                $"The MSEs of {Wording.Quote(group)} are unknown or all 0, so they cannot share out the gap. Use -Method Ratio or Difference."
            );
    }

    private static void CheckDomain(EstimateSet set, int cell, double estimate)
    {
        Transform transform = set.ScaleOf(cell);
        if (transform.IsOutside(estimate) || (transform.IsOnEdge(estimate) && estimate != set.Estimate[cell]))
        {
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"Benchmarking would take area {Wording.Quote(set.Area(cell))} to {Wording.Number(estimate)}, outside what -Transform {transform.Kind} allows. Check the target, or use another -Method."
            );
        }
    }
}
