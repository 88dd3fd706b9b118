using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Posterior;

/// <summary>
/// For a curve that has no likelihood: its fitted θ is held, and the residuals give the likelihood of one area
/// variance s, less the curve's degrees of freedom.
/// </summary>
internal sealed class HeldMeanProfile : IVarianceProfile
{
    private readonly Observations _observations;
    private readonly double[] _synthetic;
    private readonly double[] _meanError;
    private readonly double _fittedTotal;
    private readonly double _freeShare;
    private readonly double[] _residual;
    private readonly double[] _squaredResidual;
    private readonly double[] _weights;
    private double _variance;

    /// <param name="meanError">The MSE of θ in each area, at the fitted variance.</param>
    /// <param name="spare">The observed areas less the curve's degrees of freedom.</param>
    public HeldMeanProfile(
        Observations observations,
        double[] synthetic,
        double[] meanError,
        double fittedVariance,
        double spare
    )
    {
        _observations = observations;
        _synthetic = synthetic;
        _meanError = meanError;
        _fittedTotal = fittedVariance + observations.TypicalVariance;
        _freeShare = Math.Max(1, spare) / observations.Count;
        _residual = [.. observations.Direct.Zip(synthetic, (y, theta) => y - theta)];
        _squaredResidual = Array.ConvertAll(_residual, r => r * r);
        _weights = new double[observations.Areas];
    }

    /// <summary>½[(1 − df/D)·Σ log w − Σwr²].</summary>
    public double LogLikelihood(ReadOnlySpan<double> point)
    {
        _variance = point[0];
        Kernels.Weights(_observations.Precision, _variance, _weights);
        return (_freeShare * Kernels.SumLog(_weights) - Kernels.Dot(_weights, _squaredResidual)) / 2;
    }

    public void Predict(Span<double> estimate, Span<double> variance)
    {
        // The error of θ grows with the variance of the values that it averages.
        double growth = (_variance + _observations.TypicalVariance) / _fittedTotal;
        for (int d = 0; d < estimate.Length; d++)
        {
            double rest = 1 / (1 + _variance * _observations.Precision[d]);
            estimate[d] = _synthetic[d] + (1 - rest) * _residual[d];
            variance[d] = rest * _variance + rest * rest * growth * _meanError[d];
        }
    }
}
