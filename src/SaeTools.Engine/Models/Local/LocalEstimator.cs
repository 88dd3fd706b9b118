using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>The local polynomial estimator at fixed bandwidths: v̂ = P₂(r² − Δ₂)/(1 + P₂Δ₁), cut at 0.</summary>
internal sealed class LocalEstimator(MeanFit mean, ISmoother variance, double[] denominator, Observations observations)
    : IRefitter
{
    private readonly double[] _excess = new double[observations.Areas];

    /// <summary>1 + P₂Δ₁. Negative weights far from the data could take it to 0, hence the floor.</summary>
    public static double[] Denominator(MeanFit mean, ISmoother variance)
    {
        double[] smooth = new double[mean.Delta1.Length];
        variance.Apply(mean.Delta1, smooth);
        return Array.ConvertAll(smooth, value => Math.Max(0.05, 1 + value));
    }

    [MethodImpl(Kernels.Hot)]
    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        mean.Smooth(direct, result.Synthetic, _excess);
        double[] v = result.Variance;
        variance.Apply(_excess, v);
        for (int d = 0; d < v.Length; d++)
            v[d] = Math.Max(0, v[d] / denominator[d]);
        result.Shrink(direct, observations);
        return true;
    }

    /// <summary>g₁ + g₂ + max(0, g₃ + g₄), with the smoothers' biases estimated by smoothing the fit again.</summary>
    public double[] Mse(Prediction fit)
    {
        int areas = observations.Areas;
        double[] Smoothed(ISmoother smoother, Func<int, double> value, bool squared = false)
        {
            double[] result = new double[areas];
            smoother.Apply([.. Enumerable.Range(0, areas).Select(value)], result, squared);
            return result;
        }

        (double[] m, double[] v, double[] psi) = (fit.Synthetic, fit.Variance, observations.SamplingVariance);
        double[] meanAgain = Smoothed(mean.Smoother, d => m[d]),
            varianceAgain = Smoothed(variance, d => v[d]);
        double BiasSquared(int d) => (meanAgain[d] - m[d]) * (meanAgain[d] - m[d]);
        double ResidualSquare(int d) => BiasSquared(d) + v[d] * (1 + mean.Delta1[d]) + mean.Delta2[d];
        double[] meanVariance = Smoothed(mean.Smoother, d => v[d] + psi[d], squared: true);
        double[] varianceSpread = Smoothed(variance, d => ResidualSquare(d) * ResidualSquare(d), squared: true);

        double[] mse = new double[areas];
        for (int d = 0; d < areas; d++)
        {
            double rest = 1 / (1 + v[d] * observations.Precision[d]),
                w = rest * observations.Precision[d],
                bias = varianceAgain[d] - v[d];
            double varianceMse = bias * bias + 2 * varianceSpread[d] / (denominator[d] * denominator[d]);
            double g3AndG4 = ResidualSquare(d) * rest * rest * w * (w * varianceMse + bias);
            mse[d] = fit.G1[d] + rest * rest * (BiasSquared(d) + meanVariance[d]) + Math.Max(0, g3AndG4);
        }
        return mse;
    }
}
