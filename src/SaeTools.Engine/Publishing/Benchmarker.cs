using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

public sealed record BenchmarkOptions(
    string? Weight,
    KeyColumns? Group,
    BenchmarkTargets Targets,
    BenchmarkMethod Method = BenchmarkMethod.Ratio
);

/// <summary>
/// Adjusts estimates so that each group's weighted mean meets its target, whichever fits they came from.
/// </summary>
public static class Benchmarker
{
    /// <summary>A target that differs from the mean by more than so many times the smaller is likely a total.</summary>
    private const double FarTarget = 2;

    /// <summary>Exact areas meet a target that they miss by no more than this share of it.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Benchmarks every cell of one set.</summary>
    public static EstimateSet Apply(EstimateSet set, BenchmarkOptions options, RunContext context) =>
        Apply([.. set.Rows], options, context)[set];

    /// <param name="received">The rows to benchmark; the rest of their sets take no part.</param>
    /// <returns>For each of their sets, the one that follows it.</returns>
    public static Dictionary<EstimateSet, EstimateSet> Apply(
        IReadOnlyList<SetCell> received,
        BenchmarkOptions options,
        RunContext context
    )
    {
        SetCell[] rows = Usable(received, options, context);
        BenchmarkGroup[] groups = Groups(rows, options, context);
        double[] direct = [.. rows.Select(row => row.Set.Direct[row.Cell])];
        double[] estimate = [.. rows.Select(row => row.Estimate)];
        foreach (BenchmarkGroup group in groups)
        {
            double target = group.Target ?? group.Mean(direct);
            CheckTarget(group, target, estimate, context);
            group.Meet(target, estimate);
        }
        BenchmarkRange.Check(rows, estimate, context);

        ILookup<EstimateSet, int> rowsBySet = Enumerable.Range(0, rows.Length).ToLookup(i => rows[i].Set);
        ILookup<EstimateSet, BenchmarkGroup> groupsBySet = groups
            .SelectMany(group => group.Cells.Select(i => rows[i].Set).Distinct(), (group, set) => (set, group))
            .ToLookup(pair => pair.set, pair => pair.group);
        EstimateSet Revised(EstimateSet set) =>
            AdjustedSet.Of(
                set,
                rowsBySet[set].Select(i => (rows[i].Cell, estimate[i])),
                StepIn(set, groupsBySet[set], rows, options.Method)
            );
        return received.Select(row => row.Set).Distinct().ToDictionary(set => set, Revised);
    }

    /// <summary>The distinct rows that have an estimate, in the order of their sets' cells.</summary>
    private static SetCell[] Usable(IReadOnlyList<SetCell> received, BenchmarkOptions options, RunContext context)
    {
        if (received.Any(row => row.Set.Origin.Parts.Count > 0))
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "Benchmarked sums would no longer be the sums of their areas. "
                    + "Benchmark the areas, and then aggregate them."
            );
        }
        SetCell[] distinct =
        [
            .. received.Distinct().GroupBy(row => row.Set).SelectMany(set => set.OrderBy(row => row.Cell)),
        ];
        string[] Names(IEnumerable<SetCell> rows) => [.. rows.Select(row => row.Name).Distinct()];
        context.WarnAreas(
            Names(distinct.Where(row => double.IsNaN(row.Estimate))),
            "without an estimate",
            "They take no part in the benchmark."
        );
        SetCell[] usable = Array.FindAll(distinct, row => !double.IsNaN(row.Estimate));
        context.WarnAreas(
            options.Targets.AreGiven ? [] : Names(usable.Where(row => double.IsNaN(row.Set.Direct[row.Cell]))),
            "without a direct estimate",
            "The target is the mean of the other areas; give -Target if these differ from them."
        );
        return usable;
    }

    /// <summary>Groups whose cells are indexes into the rows.</summary>
    private static BenchmarkGroup[] Groups(SetCell[] rows, BenchmarkOptions options, RunContext context)
    {
        RowGroup.WarnOfEqualWeights(options.Weight, context);
        var grouping = Grouping.Of(options.Group, rows[0].Table);
        RowGroup[] groups = SplitRivalFits(RowGroup.Of(rows, grouping, context), rows, context);
        double?[] targets = options.Targets.Resolve(groups, rows, context);
        double[] weights = RowGroup.Weights(rows, options.Weight, context);
        BenchmarkGroup Prepare(RowGroup group, double? target)
        {
            SetCell[] members = Array.ConvertAll(group.Members, i => rows[i]);
            double[] shares = group.Shares(rows, weights, options.Weight);
            bool[] isExact = Array.ConvertAll(members, row => row.Set.Origin.IsExact(row.Cell));
            var byRatio = new BenchmarkGroup(group.Name, group.Members, shares, isExact, target, Spread: null)
            {
                Multiplied = [.. members.Select((row, i) => isExact[i] ? 0 : row.Estimate)],
            };
            return options.Method == BenchmarkMethod.Ratio || !byRatio.CanMove
                ? byRatio
                : byRatio with
                {
                    Spread = Spread(byRatio, members, options.Method),
                };
        }
        return [.. groups.Zip(targets, Prepare)];
    }

    /// <summary>
    /// Fits of the same areas are other years or other models, not parts of one whole, so each meets the target.
    /// </summary>
    private static RowGroup[] SplitRivalFits(RowGroup[] groups, SetCell[] rows, RunContext context)
    {
        string?[] repeated = [.. groups.Select(group => group.RepeatedArea(rows))];
        if (Array.Find(repeated, area => area is not null) is not { } first)
            return groups;
        context.Warn(
            $"Area {Wording.Quote(first)} comes from more than one fit, so each fit is benchmarked on its own."
        );
        IEnumerable<RowGroup> ByFit(RowGroup group) =>
            group.Members.GroupBy(i => rows[i].Set).Select(members => group with { Members = [.. members] });
        return [.. groups.SelectMany((group, g) => repeated[g] is null ? [group] : ByFit(group))];
    }

    /// <summary>Each member's pull, scaled so that the weighted mean moves by 1.</summary>
    private static double[] Spread(BenchmarkGroup group, SetCell[] members, BenchmarkMethod method)
    {
        double Pull(SetCell row, int i)
        {
            if (group.IsExact[i])
                return 0;
            return method == BenchmarkMethod.MseWeighted ? group.Shares[i] * row.Set.Mse[row.Cell] : 1;
        }
        double[] pulls = [.. members.Select(Pull)];
        double total = pulls.Zip(group.Shares, (pull, share) => share * pull).Sum();
        return total > 0
            ? Array.ConvertAll(pulls, pull => pull / total)
            : throw new SaeException(
                ErrorId.InvalidArgument,
                $"The MSEs of {Wording.Quote(group.Name)} are unknown or all 0, so they cannot share out the gap. "
                    + "Use -Method Ratio or Difference."
            );
    }

    private static void CheckTarget(BenchmarkGroup group, double target, double[] estimate, RunContext context)
    {
        string name = Wording.Quote(group.Name);
        if (double.IsNaN(target))
            throw Refusal(
                $"The group {name} has no direct estimate to make a target from. "
                    + "Give -Target, or merge the group with another."
            );

        double mean = group.Mean(estimate);
        double gap = Math.Abs(target - mean);
        string move = $"the mean of {name}, {Wording.Number(mean)}, to {Wording.Number(target)}";
        if (!group.CanMove && gap > Rounding * Math.Abs(target))
            throw Refusal(
                $"Nothing can take {move}, since all its areas are exact. Correct the target, or leave the group out."
            );
        double ratio = group.Ratio(target, estimate);
        if (group.CanMove && group.Spread is null && !(ratio > 0 && double.IsFinite(ratio)))
            throw Refusal($"No positive ratio takes {move}. Use -Method Difference.");
        if (group.Target is not null && gap > FarTarget * Math.Min(Math.Abs(mean), Math.Abs(target)))
        {
            context.Warn(
                $"The target of {name}, {Wording.Number(target)}, is far from its estimates' mean, "
                    + $"{Wording.Number(mean)}. A target is a weighted mean in the estimates' units, not a total."
            );
        }
    }

    /// <summary>The step as one set keeps it, with that set's own cells in place of indexes into the rows.</summary>
    private static Benchmark StepIn(
        EstimateSet set,
        IEnumerable<BenchmarkGroup> groups,
        SetCell[] rows,
        BenchmarkMethod method
    )
    {
        ILookup<bool, BenchmarkGroup> byIsOwn = groups.ToLookup(group => group.Cells.All(i => rows[i].Set == set));
        BenchmarkGroup[] own =
        [
            .. byIsOwn[true].Select(group => group with { Cells = Array.ConvertAll(group.Cells, i => rows[i].Cell) }),
        ];
        return new Benchmark(method, own, [.. byIsOwn[false].Select(group => group.Name)]);
    }

    private static SaeException Refusal(string message) => new(ErrorId.InvalidArgument, message);
}
