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
internal sealed class DegreesOfFreedom(
    IFittedModel fit,
    ISimulator refitter,
    double[] centre,
    double[] deviation,
    double[] values
) : IReplicate
{
    private readonly Prediction _refit = new(centre.Length);
    private readonly double[] _normal = new double[centre.Length];
    private readonly double[] _direct = new double[centre.Length];

    /// <summary>Marginal: about θ with variance s + ψ. Conditional: about the estimates with variance ψ.</summary>
    /// <remarks>A seed gives every candidate the same normal draws, so that they differ by little noise.</remarks>
    public static (double Value, double Error) Estimate(
        IFittedModel fit,
        Observations observations,
        bool isMarginal,
        ReplicateOptions options,
        string activity,
        RunContext context
    )
    {
        Prediction prediction = fit.Prediction;
        double[] centre = isMarginal ? prediction.Synthetic : prediction.Estimate;
        double[] deviation = new double[centre.Length];
        foreach (int d in observations.Rows)
        {
            double areaVariance = isMarginal ? prediction.Variance[d] : 0;
            deviation[d] = Math.Sqrt(observations.SamplingVariance[d] + areaVariance);
        }

        double[] values = new double[options.Replicates];
        Func<ISimulator> refitters = isMarginal
            ? fit.CreateSimulator
            : fit.SimulatorsNear(VarianceOfEstimates(prediction, observations));
        IReplicate CreateWorker() => new DegreesOfFreedom(fit, refitters(), centre, deviation, values);
        Replicator.Run(options, sums: 0, activity, CreateWorker, context);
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
        if (!refitter.TryRefit(_direct, _refit))
            return false;
        double[] estimate = _refit.Estimate;
        double[] shrinkage = fit.Prediction.Shrinkage;
        double sum = 0;
        for (int d = 0; d < centre.Length; d++)
        {
            if (deviation[d] == 0)
                continue;
            double response = (estimate[d] - centre[d]) / deviation[d];
            sum += (response - shrinkage[d] * _normal[d]) * _normal[d];
        }
        values[replicate] = sum;
        return true;
    }

    /// <summary>
    /// What refits about the estimates find: the s with Σw²(û² − s) = 0, where û are the predicted effects.
    /// </summary>
    private static double VarianceOfEstimates(Prediction prediction, Observations observations)
    {
        const int Rounds = 5;
        double variance = prediction.Variance[0];
        for (int round = 0; round < Rounds; round++)
        {
            double squares = 0;
            double weights = 0;
            foreach (int d in observations.Rows)
            {
                double effect = prediction.Estimate[d] - prediction.Synthetic[d];
                double weight = 1 / (variance + observations.SamplingVariance[d]);
                squares += weight * weight * effect * effect;
                weights += weight * weight;
            }
            variance = squares / weights;
        }
        return variance;
    }
}
