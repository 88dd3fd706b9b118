using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>The local polynomial estimator at fixed bandwidths: v̂ = P₂(r² − Δ₂)/(1 + P₂Δ₁), cut at 0.</summary>
internal sealed class LocalEstimator : IRefitter
{
    /// <summary>Negative weights far from the data could take the denominator to 0.</summary>
    private const double LeastDenominator = 0.05;

    private readonly MeanFit _mean;
    private readonly ISmoother _variance;
    private readonly Observations _observations;
    private readonly double[] _denominator;
    private readonly double[] _excess;

    public LocalEstimator(MeanFit mean, ISmoother variance, Observations observations)
    {
        _mean = mean;
        _variance = variance;
        _observations = observations;
        _denominator = Array.ConvertAll(variance.Of(mean.Delta1), smooth => Math.Max(LeastDenominator, 1 + smooth));
        _excess = new double[observations.Areas];
    }

    /// <summary>The prediction from the real data.</summary>
    public Prediction Fit()
    {
        var prediction = new Prediction(_observations.Areas);
        TryRefit(_observations.Direct, prediction);
        return prediction;
    }

    [MethodImpl(Kernels.Hot)]
    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        _mean.Smooth(direct, result.Synthetic, _excess);
        double[] v = result.Variance;
        _variance.Apply(_excess, v);
        for (int d = 0; d < v.Length; d++)
            v[d] = Math.Max(0, v[d] / _denominator[d]);
        result.Shrink(direct, _observations);
        return true;
    }

    /// <summary>g₁ + g₂ + max(0, g₃ + g₄), with the smoothers' biases estimated by smoothing the fit again.</summary>
    /// <returns>That, and the MSE of the smoothed mean.</returns>
    public (double[] OfEstimate, double[] OfMean) Mse(Prediction fit)
    {
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, _observations.Areas).Select(value)];
        double[] v = fit.Variance;
        double[] meanAgain = _mean.Smoother.Of(fit.Synthetic);
        double[] meanBiasSquared = Each(d => Math.Pow(meanAgain[d] - fit.Synthetic[d], 2));
        double[] meanVariance = _mean.Smoother.Of(Each(d => v[d] + _observations.SamplingVariance[d]), squared: true);
        double[] meanMse = Each(d => meanBiasSquared[d] + meanVariance[d]);

        // E r², whose own variance is twice its square.
        double[] residualSquare = Each(d => meanBiasSquared[d] + v[d] * (1 + _mean.Delta1[d]) + _mean.Delta2[d]);
        double[] varianceSpread = _variance.Of(Each(d => residualSquare[d] * residualSquare[d]), squared: true);
        double[] varianceAgain = _variance.Of(v);

        double Total(int d)
        {
            double rest = 1 / (1 + v[d] * _observations.Precision[d]);
            double weight = rest * _observations.Precision[d];
            double bias = varianceAgain[d] - v[d];
            double varianceMse = bias * bias + 2 * varianceSpread[d] / (_denominator[d] * _denominator[d]);
            double g3AndG4 = residualSquare[d] * rest * rest * weight * (weight * varianceMse + bias);
            return fit.G1[d] + rest * rest * meanMse[d] + Math.Max(0, g3AndG4);
        }
        return (Each(Total), meanMse);
    }
}
