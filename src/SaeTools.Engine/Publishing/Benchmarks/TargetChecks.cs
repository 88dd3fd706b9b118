namespace SaeTools.Engine.Publishing;

/// <summary>Notices a target that a group cannot meet, or that is likely to be a mistake.</summary>
internal static class TargetChecks
{
    /// <summary>A target that differs from the mean by more than so many times the smaller is suspect.</summary>
    private const double FarTarget = 2;

    /// <summary>Exact areas meet a target that they miss by no more than this share of it.</summary>
    private const double Rounding = 1e-9;

    public static void Check(BenchmarkGroup[] groups, double[] targets, double[] estimate, RunContext context)
    {
        string[] far =
        [
            .. groups.Select((group, g) => group.IsKept ? null : Check(group, targets[g], estimate)).OfType<string>(),
        ];
        if (far.Length > 0)
            context.Warn(far[0] + (far.Length > 1 ? $" {Wording.Number(far.Length)} groups are like this." : ""));
    }

    /// <returns>The warning for a target that is far from the estimates; null for any other.</returns>
    private static string? Check(BenchmarkGroup group, double target, double[] estimate)
    {
        string name = Wording.Quote(group.Name);
        if (double.IsNaN(target))
            throw Refusal(
                $"The group {name} has no direct estimate to make a target from. "
                    + "Give -Target, or merge the group with another."
            );

        double mean = group.Mean(estimate);
        double gap = Math.Abs(target - mean);
        bool isTotal = group.Unit != 1;
        string statistic = isTotal ? "total" : "mean";
        string Shown(double value) => Wording.Number(value * group.Unit);
        string move = $"the {statistic} of {name}, {Shown(mean)}, to {Shown(target)}";
        if (!group.CanMove && gap > Rounding * Math.Abs(target))
            throw Refusal(
                $"Nothing can take {move}, since all its areas are exact. Correct the target, or leave the group out."
            );
        double ratio = group.Ratio(target, estimate);
        if (group.CanMove && group.Spread is null && !(ratio > 0 && double.IsFinite(ratio)))
            throw Refusal($"No positive ratio takes {move}. Use -Method Difference.");
        if (group.Target is null || !(gap > FarTarget * Math.Min(Math.Abs(mean), Math.Abs(target))))
            return null;
        string rule = isTotal
            ? "Check the units of the target and of -Weight."
            : "A target is a weighted mean in the estimates' units, not a total, unless -Statistic Total is given.";
        return $"The target of {name}, {Shown(target)}, is far from its estimates' {statistic}, {Shown(mean)}. {rule}";
    }

    private static SaeException Refusal(string message) => new(ErrorId.InvalidArgument, message);
}
