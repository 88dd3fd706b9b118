namespace SaeTools.Engine.Publishing;

/// <summary>Meets the targets of groups that overlap, by meeting each in turn until none is disturbed.</summary>
internal static class Raking
{
    /// <summary>A relative gap that no published figure shows. Rounded targets may disagree by as much.</summary>
    public const double Unseen = 1e-6;

    /// <summary>A relative gap at the level of round-off.</summary>
    private const double Closed = 1e-14;

    /// <summary>Margins of a full table take tens of sweeps, and only barely feasible ones need this many.</summary>
    private const int MostSweeps = 5_000;

    /// <summary>A sweep that changes the gap by less than this share would repeat for ever.</summary>
    private const double Stalled = 1e-9;

    /// <summary>A replicate goes on while each sweep leaves less than this share of the gap.</summary>
    private const double ReplicateGain = 0.99;

    /// <summary>
    /// Exact targets come last. In a replicate the others have independent errors, so the margins disagree about the
    /// whole, and the last one decides it.
    /// </summary>
    public static BenchmarkGroup[] InOrder(IEnumerable<BenchmarkGroup> groups) =>
        [.. groups.OrderBy(group => group.HasExactTarget)];

    public static void Run(BenchmarkGroup[] groups, double[] targets, double[] estimate, RunContext context)
    {
        double gap = double.PositiveInfinity;
        bool hasStalled = false;
        for (int sweep = 0; sweep < MostSweeps && gap > Closed && !hasStalled; sweep++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (int g = 0; g < groups.Length; g++)
                groups[g].Meet(targets[g], estimate);
            double before = gap;
            gap = WidestGap(groups, targets, estimate).Gap;
            hasStalled = Math.Abs(before - gap) <= Stalled * gap + Closed;
        }
        if (!(gap <= Unseen))
            throw Failure(groups[WidestGap(groups, targets, estimate).Group], gap, hasStalled);
    }

    public static void InReplicate(BenchmarkGroup[] groups, ReadOnlySpan<double> targets, Span<double> estimate)
    {
        double gap = double.PositiveInfinity;
        double before;
        do
        {
            for (int g = 0; g < groups.Length; g++)
                groups[g].MeetInReplicate(targets[g], estimate);
            before = gap;
            gap = WidestGap(groups, targets, estimate).Gap;
        } while (gap > Closed && gap < ReplicateGain * before);
    }

    private static (int Group, double Gap) WidestGap(
        BenchmarkGroup[] groups,
        ReadOnlySpan<double> targets,
        ReadOnlySpan<double> estimate
    )
    {
        (int Group, double Gap) widest = (0, 0);
        for (int g = 0; g < groups.Length && !double.IsNaN(widest.Gap); g++)
        {
            double gap = groups[g].CanMove ? groups[g].RelativeGap(targets[g], estimate) : 0;
            if (!(gap <= widest.Gap))
                widest = (g, gap);
        }
        return widest;
    }

    private static SaeException Failure(BenchmarkGroup group, double gap, bool hasStalled)
    {
        string by = double.IsFinite(gap) ? $" by {Wording.Number(100 * gap, 2)}%" : "";
        string miss = $"{Wording.Quote(group.Name)} still misses its target{by}";
        const string Agree =
            "Scale one set of targets until both give the same figure for all areas together, and pipe in all rows.";
        return hasStalled
            ? new SaeException(
                ErrorId.InvalidArgument,
                $"The targets contradict the earlier benchmarks: with the others met, {miss}. {Agree}"
            )
            : new SaeException(
                ErrorId.NotConverged,
                $"Raking did not converge: {miss}, so the targets can hardly hold together. {Agree} "
                    + "Use one -Method in every step."
            );
    }
}
