namespace SaeTools.Engine.Models.Posterior;

/// <summary>
/// The expected squared error over one variance s, by the trapezoid rule in log s with weights s·L(s).
/// </summary>
internal static class VarianceGrid
{
    /// <summary>Even a peak as broad as the prior's tail, eᵘ, is integrated to 1e-5 at this step.</summary>
    private const double WidestStep = 0.6;

    /// <summary>In standard deviations. On a normal peak the rule's error is 2·exp(−2π²/step²), or 2e-5.</summary>
    private const double StepInDeviations = 1.3;

    /// <summary>The grid ends where a point adds less than this share of the largest one.</summary>
    private const double Negligible = 1e-4;

    /// <summary>At the widest step, more than spans all doubles.</summary>
    private const int MostSteps = 2_500;

    /// <summary>Weights are taken relative to the start's, and must not overflow.</summary>
    private const double LargestLogWeight = 300;

    /// <param name="estimate">The fitted s.</param>
    /// <inheritdoc cref="FreeParameter.Variance"/>
    public static double[] ExpectedSquaredError(
        IVarianceProfile profile,
        double[] published,
        double estimate,
        double error,
        double total,
        double spare,
        RunContext context
    )
    {
        FreeParameter variance = FreeParameter.Variance(estimate, error, total, spare);
        double logDeviation = error / (estimate + error);
        double step = Math.Min(WidestStep, StepInDeviations * logDeviation);
        double LogWeight(double u)
        {
            context.Report("Allowing for the variance's uncertainty", double.NaN);
            return profile.LogLikelihood([variance.Value(u)]) + variance.LogPrior(u);
        }

        var average = new ErrorAverage(profile, published);
        (double peak, double peakHeight) = Climb(LogWeight, variance.Start, step);
        foreach (int direction in (ReadOnlySpan<int>)[1, -1])
        {
            for (int i = direction > 0 ? 0 : 1; i < MostSteps; i++)
            {
                double u = peak + direction * i * step;
                double weight = Math.Exp(Math.Min(LargestLogWeight, LogWeight(u) - peakHeight));
                // Above the peak the error grows with s, so a small weight can still matter.
                double growth = Math.Max(1, Math.Exp(u - peak));
                if (!(weight * growth > Negligible))
                    break;
                average.Add(weight);
            }
        }
        return average.Mean();
    }

    /// <summary>The highest point of the grid that is reached by going uphill from the start.</summary>
    private static (double At, double Height) Climb(Func<double, double> height, double start, double step)
    {
        (double At, double Height) best = (start, height(start));
        foreach (int direction in (ReadOnlySpan<int>)[-1, 1])
        {
            for (int i = 0; i < MostSteps; i++)
            {
                double next = best.At + direction * step;
                double nextHeight = height(next);
                if (!(nextHeight > best.Height))
                    break;
                best = (next, nextHeight);
            }
            if (best.At != start)
                break;
        }
        return best;
    }
}
