using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Resampling;

/// <summary>
/// The least interval variance of estimates that a step has moved, after a bootstrap. Its MSE holds the step's usual
/// error, so to add this sample's squared move as well would make the intervals needlessly wide.
/// </summary>
internal static class MovedIntervals
{
    /// <summary>In standard deviations; far finer than an interval is read.</summary>
    private const double Accuracy = 1e-9;

    /// <returns>The set's expected squared errors, renewed where the estimate has moved.</returns>
    public static double[]? ExpectedSquaredError(EstimateSet set)
    {
        if (set is not { Unadjusted: { } own, ExpectedSquaredError: { } before })
            return set.ExpectedSquaredError;
        double Renewed(double expected, int cell)
        {
            double shift = set.Estimate[cell] - own.Estimate[cell];
            if (!(Math.Abs(shift) > 0))
                return expected;
            // Replicates do not know how far these data moved the estimate.
            double forThisMove = LeastVariance(shift, own.Mse[cell], set.Style.Quantile);
            return Math.Max(own.IntervalVariance(cell), forThisMove);
        }
        return [.. before.Select(Renewed)];
    }

    /// <summary>
    /// (c/z)², where estimate ± c holds a truth that is N(estimate − shift, variance) as often as ± z holds a standard
    /// normal. It is below variance + shift², since the shift is known and only one tail can miss.
    /// </summary>
    public static double LeastVariance(double shift, double variance, double quantile)
    {
        double deviation = Math.Sqrt(variance);
        double offset = Math.Abs(shift) / deviation;
        if (!(offset > Accuracy) || double.IsInfinity(offset))
            return variance + shift * shift;

        double allowedMiss = 2 * Normal.CDF(0, 1, -quantile);
        // With c = |shift| + beyond·deviation, the truth can miss past the near end or past the far one.
        double ExcessMiss(double beyond) =>
            Normal.CDF(0, 1, -beyond) + Normal.CDF(0, 1, -beyond - 2 * offset) - allowedMiss;
        double oneSided = -Normal.InvCDF(0, 1, allowedMiss);
        double beyond = Brent.FindRoot(ExcessMiss, oneSided - 1, quantile + 1, Accuracy);
        double reach = (offset + beyond) * deviation;
        return Math.Pow(reach / quantile, 2);
    }
}
