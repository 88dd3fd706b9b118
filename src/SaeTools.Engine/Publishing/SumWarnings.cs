using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Publishing;

/// <summary>What a user must know of sums: that some are missing, or not as sure as they look.</summary>
internal static class SumWarnings
{
    /// <summary>
    /// A bias that is too small to matter in one area does not average out in a sum, as the areas' errors do. So each
    /// fit's test of its sum is asked again, and the gap is judged against the sum's own error.
    /// </summary>
    public static void OfBias(SetCell[] sums, RunContext context)
    {
        foreach (EstimateSet fit in sums[0].Set.Fits.Distinct())
        {
            if (fit.Origin is not ModelRun { Problem: not null } run)
                continue;
            for (int indicator = 0; indicator < fit.Layout.Indicators; indicator++)
            {
                var bias = new SumBias(fit, run, indicator, new RowScores(run, indicator));
                if (!bias.IsSignificant)
                    continue;
                bool IsOwn(SetCell row) => row.Set == fit && fit.Layout.IndicatorOf(row.Cell) == indicator;
                bool IsBiased(SetCell sum) =>
                    bias.Direction * Gap(sum, IsOwn) > Math.Sqrt(sum.Set.IntervalVariance(sum.Cell));
                if (sums.Where(IsBiased).Select(sum => sum.Name).ToArray() is [_, ..] names)
                {
                    context.Warn(
                        $"{bias.Problem}. In {Wording.FirstFew(names)} the gap exceeds the sum's own error, "
                            + $"so its interval may miss: {bias.Step}."
                    );
                }
            }
        }
    }

    public static void OfNoError(SetCell[] sums, RunContext context)
    {
        static bool IsFalselyExact(SetCell sum) =>
            sum.Set.Mse[sum.Cell] == 0
            && sum.Leaves.Any(row => row.Set.Adjustments.Count > 0 && row.Set.Mse[row.Cell] > 0);
        string[] names = [.. sums.Where(IsFalselyExact).Select(sum => sum.Name).Distinct()];
        if (names.Length > 0)
        {
            context.Warn(
                $"The sums of {Wording.FirstFew(names)} have no error, since they were benchmarked to targets that "
                    + "were taken as exact. If those are estimates, give Get-BenchmarkedEstimate their "
                    + "-TargetStandardError, or a table with their variances."
            );
        }
    }

    public static void OfGaps(RowGroup[] groups, SetCell[] rows, RunContext context)
    {
        string[] incomplete =
        [
            .. groups
                .Where(group => group.Members.Any(i => double.IsNaN(rows[i].Estimate)))
                .Select(group => group.Name)
                .Distinct(),
        ];
        context.WarnAreas(
            [.. rows.Where(row => double.IsNaN(row.Estimate)).Select(row => row.Name).Distinct()],
            "without an estimate",
            $"Their groups get none: {Wording.FirstFew(incomplete)}. To sum the other areas, filter these out first."
        );
    }

    /// <summary>Σ weight × (direct − estimate), over the chosen rows under a sum that have both.</summary>
    private static double Gap(SetCell row, Func<SetCell, bool> isChosen)
    {
        if (row.Set.Origin is AggregateRun run)
        {
            WeightedSum sum = run.Sums[row.Cell];
            return sum.Members.Zip(sum.Weights, (i, weight) => weight * Gap(run.Rows[i], isChosen)).Sum();
        }
        double gap = row.Set.Direct[row.Cell] - row.Estimate;
        return isChosen(row) && !double.IsNaN(gap) ? gap : 0;
    }
}
