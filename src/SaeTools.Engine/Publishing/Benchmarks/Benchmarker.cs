using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

public sealed record BenchmarkOptions(
    string? Weight,
    KeyColumns? Group,
    BenchmarkTargets Targets,
    BenchmarkMethod Method = BenchmarkMethod.Ratio
)
{
    /// <summary>What the given targets are.</summary>
    public AggregateStatistic Statistic { get; init; }

    /// <summary>Whether the targets of earlier benchmarks must still be met.</summary>
    public bool KeepEarlier { get; init; }
}

/// <summary>
/// Adjusts estimates so that each group's weighted mean meets its target, whichever fits they came from.
/// </summary>
public static class Benchmarker
{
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
        BenchmarkGroup[] own = Groups(rows, options, context);
        (Constraint Constraint, BenchmarkGroup Group)[] earlier = Constraint.Standing(rows);
        bool keepsEarlier = options.KeepEarlier && earlier.Length > 0;
        if (options.KeepEarlier && !keepsEarlier)
            context.Note("These rows have no earlier benchmark for -KeepEarlier to keep.");
        BenchmarkGroup[] groups = keepsEarlier ? Raking.InOrder([.. own, .. earlier.Select(kept => kept.Group)]) : own;

        double[] estimate = Meet(groups, rows, keepsEarlier, context);
        BenchmarkRange.Check(rows, estimate, context);
        Constraint[] broken = keepsEarlier ? [] : Broken(earlier, estimate, context);

        ILookup<EstimateSet, int> rowsBySet = Enumerable.Range(0, rows.Length).ToLookup(i => rows[i].Set);
        ILookup<EstimateSet, BenchmarkGroup> groupsBySet = groups
            .SelectMany(group => group.Cells.Select(i => rows[i].Set).Distinct(), (group, set) => (set, group))
            .ToLookup(pair => pair.set, pair => pair.group);
        ILookup<EstimateSet, ConstraintPart> parts = Parts(own, rows, options.Method);
        EstimateSet Revised(EstimateSet set)
        {
            ILookup<bool, BenchmarkGroup> byIsWhole = groupsBySet[set]
                .ToLookup(group => group.Cells.All(i => rows[i].Set == set));
            // The step keeps the set's own cells, in place of indexes into the rows.
            BenchmarkGroup InSet(BenchmarkGroup group) =>
                group with
                {
                    Cells = Array.ConvertAll(group.Cells, i => rows[i].Cell),
                };
            string[] shared = [.. byIsWhole[false].Select(group => group.Name)];
            var step = new Benchmark(options.Method, [.. byIsWhole[true].Select(InSet)], shared)
            {
                Parts = [.. parts[set]],
                Broken = broken,
                KeepsEarlier = keepsEarlier,
            };
            return AdjustedSet.Of(set, rowsBySet[set].Select(i => (rows[i].Cell, estimate[i])), step);
        }
        return received.Select(row => row.Set).Distinct().ToDictionary(set => set, Revised);
    }

    /// <returns>Each row's new estimate.</returns>
    private static double[] Meet(BenchmarkGroup[] groups, SetCell[] rows, bool overlap, RunContext context)
    {
        double[] direct = [.. rows.Select(row => row.Set.Direct[row.Cell])];
        double[] estimate = [.. rows.Select(row => row.Estimate)];
        double[] targets = Array.ConvertAll(groups, group => group.Target ?? group.Mean(direct));
        TargetChecks.Check(groups, targets, estimate, context);
        if (overlap)
        {
            Raking.Run(groups, targets, estimate, context);
            return estimate;
        }
        foreach ((BenchmarkGroup group, double target) in groups.Zip(targets))
            group.Meet(target, estimate);
        return estimate;
    }

    private static Constraint[] Broken(
        (Constraint Constraint, BenchmarkGroup Group)[] earlier,
        double[] estimate,
        RunContext context
    )
    {
        double Gap(BenchmarkGroup group) => group.RelativeGap(group.Target!.Value, estimate);
        (Constraint Constraint, BenchmarkGroup Group)[] broken =
        [
            .. earlier.Where(one => Gap(one.Group) > Raking.Unseen).OrderByDescending(one => Gap(one.Group)),
        ];
        if (broken.Length > 0)
        {
            context.Warn(
                $"This step breaks an earlier benchmark: {Wording.Count(broken.Length, "group")} "
                    + $"({Wording.FirstFew([.. broken.Select(one => one.Group.Name).Distinct()])}) now miss their "
                    + $"target, by up to {Wording.Number(100 * Gap(broken[0].Group), 2)}%. "
                    + "Add -KeepEarlier to meet both."
            );
        }
        return [.. broken.Select(one => one.Constraint)];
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
            .. Additive(received, context)
                .Distinct()
                .GroupBy(row => row.Set)
                .SelectMany(set => set.OrderBy(row => row.Cell)),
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

    private static SetCell[] Additive(IReadOnlyList<SetCell> rows, RunContext context)
    {
        SetCell[] additive = [.. rows.Where(row => row.IsAdditive)];
        if (additive.Length == rows.Count)
            return additive;
        string names = Wording.FirstFew([.. rows.Except(additive).Select(row => row.Indicator).Distinct()]);
        string reason = $"A larger area's {names} is no mean of its areas', so it cannot be benchmarked.";
        if (additive.Length == 0)
            throw new SaeException(ErrorId.InvalidArgument, $"{reason} Benchmark means and shares only.");
        context.Warn($"{reason} Those rows stay as they are.");
        return additive;
    }

    /// <summary>Groups whose cells are indexes into the rows.</summary>
    private static BenchmarkGroup[] Groups(SetCell[] rows, BenchmarkOptions options, RunContext context)
    {
        bool isTotal = options.Statistic == AggregateStatistic.Total;
        if (!isTotal)
            RowGroup.WarnOfEqualWeights(options.Weight, context);
        var grouping = Grouping.Of(options.Group, rows[0].Table);
        // One total for each area, of several indicators, says that they are categories of one whole.
        bool isOneTotal = isTotal && options.Targets is { AreGiven: true, Table: null };
        grouping = grouping with { JoinsIndicators = isOneTotal && grouping.IsByArea };

        RowGroup[] groups = SplitRivalFits(RowGroup.Of(rows, grouping, context), rows, context);
        GroupFigure[]? targets = options.Targets.Resolve(groups, grouping, rows, context);
        double[] weights = RowGroup.Weights(rows, options.Weight, context);
        BenchmarkGroup Prepare(RowGroup members, int g)
        {
            double[] shares = members.Shares(rows, weights, options.Weight);
            var group = BenchmarkGroup.Of(members.Name, members.Members, shares, options.Method, rows);
            if (targets?[g] is not (double value, double variance))
                return group;
            double unit = isTotal ? members.TotalFactors(rows, weights, options.Weight).Sum() : 1;
            return group with
            {
                Target = value / unit,
                TargetError = Math.Sqrt(variance) / unit,
                HasExactTarget = variance == 0,
                Unit = unit,
            };
        }
        return [.. groups.Select(Prepare)];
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

    /// <summary>Each set's part of each group.</summary>
    private static ILookup<EstimateSet, ConstraintPart> Parts(
        BenchmarkGroup[] groups,
        SetCell[] rows,
        BenchmarkMethod method
    ) =>
        (
            from whole in groups
            let constraint = new Constraint(whole.Name, method, whole.HasExactTarget)
            from part in whole
                .Cells.Zip(whole.Shares, (i, share) => (Row: rows[i], Share: share))
                .GroupBy(member => member.Row.Set)
            let cells = part.Select(member => member.Row.Cell).ToArray()
            select (
                Set: part.Key,
                Part: new ConstraintPart(constraint, cells, [.. part.Select(member => member.Share)])
            )
        ).ToLookup(pair => pair.Set, pair => pair.Part);
}
