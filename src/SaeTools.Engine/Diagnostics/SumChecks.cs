using MathNet.Numerics.Distributions;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Sets the model's sums beside the survey's own estimates of larger areas.</summary>
public static class SumChecks
{
    private const string OfAll = "DirectSums";
    private const string OfOne = "DirectSum";

    /// <returns>For each indicator a test of all groups, and then a row for each group.</returns>
    public static CheckResult[] Run(
        SetCell[] rows,
        AggregateOptions options,
        ReplicateOptions replicates,
        RunContext context
    ) =>
        [
            .. Aggregator
                .Run(rows, options, replicates, context)
                .GroupBy(sum => sum.Indicator)
                .SelectMany(sums => sums.Select(Describe).Prepend(Test([.. sums]))),
        ];

    /// <summary>
    /// Σ(sum − direct)²/(ψ + MSE) against χ². It takes the two to be independent, so where the model was fitted to the
    /// same survey its p-value errs on the large side.
    /// </summary>
    private static CheckResult Test(SetCell[] sums)
    {
        string indicator = sums[0].Indicator;
        SetCell[] known = Array.FindAll(sums, sum => double.IsFinite(Distance(sum)));
        if (known.Length == 0)
        {
            const string Advice =
                "No group has both a sum and a direct estimate with a variance. Give -Direct a table that has them.";
            return new CheckResult(indicator, OfAll, double.NaN, double.NaN, CheckStatus.Info, Advice);
        }
        double statistic = known.Sum(sum => Math.Pow(Distance(sum), 2));
        SetCell[] farthestFirst = [.. known.OrderByDescending(sum => Math.Abs(Distance(sum)))];
        var finding = new Finding(
            statistic,
            1 - ChiSquared.CDF(known.Length, statistic),
            Effect: double.NaN,
            $"The sums stray from the survey's own estimates, most of all in {Wording.Quote(farthestFirst[0].Name)}",
            "check that both have the same weights and definitions, "
                + "and then give those estimates to Get-BenchmarkedEstimate as -Target"
        );
        return finding.AsResult(indicator, OfAll);
    }

    private static CheckResult Describe(SetCell sum)
    {
        static string Shown(double value) => double.IsNaN(value) ? "none" : Wording.Number(value, 4);
        double direct = sum.Set.Direct[sum.Cell];
        double reach = sum.Set.Style.Quantile * Math.Sqrt(sum.Set.DirectVariance[sum.Cell]);
        string interval = reach >= 0 ? $" ({Shown(direct - reach)} to {Shown(direct + reach)})" : "";
        string outside = Math.Abs(sum.Estimate - direct) > reach ? " The sum lies outside that interval." : "";
        return new CheckResult(
            sum.Indicator,
            OfOne,
            double.IsFinite(Distance(sum)) ? Distance(sum) : double.NaN,
            double.NaN,
            CheckStatus.Info,
            $"{sum.Name}: the model gives {Shown(sum.Estimate)}, and the survey {Shown(direct)}{interval}.{outside}"
        );
    }

    private static double Distance(SetCell sum) =>
        (sum.Estimate - sum.Set.Direct[sum.Cell])
        / Math.Sqrt(sum.Set.DirectVariance[sum.Cell] + sum.Set.IntervalVariance(sum.Cell));
}
