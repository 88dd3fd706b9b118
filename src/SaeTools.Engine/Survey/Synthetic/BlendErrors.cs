using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Posterior;

namespace SaeTools.Engine.Survey;

/// <summary>
/// The expected squared error of synthetic or composite estimates, for their intervals. Their MSEs rest on variances
/// from as few as two records, and take the weight φ as fixed. Here the truths scatter about the synthetic estimates
/// with an unknown variance s, and the direct estimates about the truths with pooled variances.
/// </summary>
/// <param name="syntheticVariances">The design variances of the synthetic estimates; NaN where unknown.</param>
/// <param name="coefficients">The number of the regression's.</param>
internal sealed class BlendErrors(
    SurveyEvidence survey,
    double[] synthetic,
    double[] syntheticVariances,
    int coefficients
)
{
    /// <summary>The areas with a direct estimate beyond the coefficients.</summary>
    public int ResidualDegrees =>
        synthetic.Where((value, d) => !double.IsNaN(value + survey.Direct[d])).Count() - coefficients;

    /// <summary>On the transformation's scale; NaN where there is none.</summary>
    /// <param name="centres">The synthetic estimates on that scale.</param>
    /// <param name="published">The estimates on that scale.</param>
    public double[] Of(Transform transform, double[] centres, double[] published, RunContext context)
    {
        if (Means() is not { } means || Observe(transform, means) is not { } observations)
            return Array.ConvertAll(published, _ => double.NaN);
        double[] held = Array.ConvertAll(centres, ZeroIfUnknown);
        double variance = AreaVariance(observations, held);
        double total = variance + observations.TypicalVariance;

        // The design variance leaves out what the sampled areas' own effects do to the coefficients.
        double leastMeanError = total * Math.Min(1, (double)coefficients / observations.Count);
        double MeanError(int d)
        {
            double scaled = transform.ScaledVariance(synthetic[d], syntheticVariances[d]);
            return double.IsFinite(scaled) ? Math.Max(leastMeanError, scaled) : leastMeanError;
        }
        double[] meanErrors = [.. Enumerable.Range(0, held.Length).Select(MeanError)];

        double spare = observations.Count - coefficients;
        double information = observations.Rows.Sum(d => Math.Pow(variance + observations.SamplingVariance[d], -2)) / 2;
        double[] errors = VarianceGrid.ExpectedSquaredError(
            new HeldMeanProfile(observations, held, meanErrors, variance, spare),
            Array.ConvertAll(published, ZeroIfUnknown),
            variance,
            1 / Math.Sqrt(information),
            total,
            spare,
            context
        );
        return [.. errors.Zip(published, (error, estimate) => double.IsNaN(estimate) ? double.NaN : error)];
    }

    private static double ZeroIfUnknown(double value) => double.IsNaN(value) ? 0 : value;

    /// <summary>The moment estimate of s: the mean of gap² − ψ, in which noisy areas count less.</summary>
    private static double AreaVariance(Observations observations, double[] centres)
    {
        double Weight(int d) => Math.Pow(observations.TypicalVariance + observations.SamplingVariance[d], -2);
        double Excess(int d) => Math.Pow(observations.Direct[d] - centres[d], 2) - observations.SamplingVariance[d];
        return Math.Max(0, observations.Rows.Sum(d => Weight(d) * Excess(d)) / observations.Rows.Sum(Weight));
    }

    /// <summary>
    /// Where each area's sampling variance is evaluated: γ² of the way from synthetic to direct, as for a model.
    /// </summary>
    private double[]? Means()
    {
        if (Observe(Transform.Of(TransformKind.None), synthetic) is not { } observations)
            return null;
        double variance = AreaVariance(observations, synthetic);
        double[] means = [.. synthetic];
        foreach (int d in observations.Rows)
        {
            double shrinkage = variance / (variance + observations.SamplingVariance[d]);
            means[d] += shrinkage * shrinkage * (survey.Direct[d] - synthetic[d]);
        }
        return means;
    }

    /// <summary>Null with fewer than two areas, which show nothing of s.</summary>
    private Observations? Observe(Transform transform, double[] means)
    {
        if (survey.Pool(transform, means) is not { } pooled)
            return null;
        var observations = new Observations(pooled.Scaled, pooled.Variance);
        return observations.Count >= 2 ? observations : null;
    }
}
