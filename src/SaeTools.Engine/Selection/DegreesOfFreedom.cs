using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Selection;

/// <summary>
/// Generalised degrees of freedom: Σγ + mean Σ(μ̂* − centre − γe)·e/v over refits to centre + e, e ~ N(0, v).
/// Taking out γe, whose mean is known, removes most of the Monte Carlo error.
/// </summary>
internal sealed class DegreesOfFreedom(UnivariateFit fit, double[] centre, double[] deviation, double[] values)
    : IReplicate
{
    private readonly IRefitter _refitter = fit.CreateRefitter();
    private readonly Prediction _refit = new(centre.Length);
    private readonly double[] _normal = new double[centre.Length],
        _direct = new double[centre.Length];

    /// <summary>Marginal: about θ with variance s + ψ. Conditional: about the estimates with variance ψ.</summary>
    /// <remarks>A seed gives every candidate the same normal draws, so that they differ by little noise.</remarks>
    public static (double Value, double Error) Estimate(
        UnivariateFit fit,
        bool isMarginal,
        ReplicateOptions options,
        string activity,
        RunContext context
    )
    {
        (Observations observations, Prediction prediction) = (fit.Observations, fit.Prediction);
        double[] deviation =
        [
            .. observations.SamplingVariance.Select(
                (psi, d) => observations.IsObserved[d] ? Math.Sqrt(psi + (isMarginal ? prediction.Variance[d] : 0)) : 0
            ),
        ];
        double[] values = new double[options.Replicates];
        Replicator.Run(
            options,
            0,
            activity,
            () => new DegreesOfFreedom(fit, isMarginal ? prediction.Synthetic : prediction.Estimate, deviation, values),
            context
        );
        double[] kept = [.. values.Where(double.IsFinite)];
        (double mean, double spread) = ArrayStatistics.MeanStandardDeviation(kept);
        return (Kernels.Sum(prediction.Shrinkage) + mean, spread / Math.Sqrt(kept.Length));
    }

    [MethodImpl(Kernels.Hot)]
    public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
    {
        stream.Fill(_normal);
        Kernels.AddProduct(centre, deviation, _normal, _direct);
        values[replicate] = double.NaN;
        if (!_refitter.TryRefit(_direct, _refit))
            return false;
        (double[] estimate, double[] shrinkage, double sum) = (_refit.Estimate, fit.Prediction.Shrinkage, 0);
        for (int d = 0; d < centre.Length; d++)
            sum +=
                deviation[d] > 0
                    ? ((estimate[d] - centre[d]) / deviation[d] - shrinkage[d] * _normal[d]) * _normal[d]
                    : 0;
        values[replicate] = sum;
        return true;
    }
}
