using System.Runtime.CompilerServices;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>The linear model of the real data at any area variance s.</summary>
internal sealed class LinearProfile(Basis basis, Observations observations) : IVarianceProfile
{
    private readonly WeightedRegression _regression = new(basis.Columns);
    private readonly double[] _weights = new double[observations.Areas];
    private readonly double[] _synthetic = new double[observations.Areas];
    private readonly double[] _residual = new double[observations.Areas];
    private readonly double[] _weightedResidual = new double[observations.Areas];
    private readonly double[] _leverage = new double[observations.Areas];
    private double _variance;

    /// <summary>½[Σ log w − log|X'WX| − Σwr²].</summary>
    public double LogLikelihood(ReadOnlySpan<double> point)
    {
        _variance = point[0];
        Kernels.Weights(observations.Precision, _variance, _weights);
        if (!_regression.TryWeigh(_weights))
            return double.NaN;
        _regression.Fit(observations.Direct, _weights, _synthetic);
        Kernels.AddScaled(observations.Direct, -1, _synthetic, _residual);
        Kernels.Multiply(_weights, _residual, _weightedResidual);
        double squares = Kernels.Dot(_weightedResidual, _residual);
        return (Kernels.SumLog(_weights) - _regression.Factor.LogDeterminant(basis.Count) - squares) / 2;
    }

    /// <summary>θ + γr, and (1−γ)s + (1−γ)²x'Qx.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Predict(Span<double> estimate, Span<double> variance)
    {
        Kernels.AddScaled(_synthetic, _variance, _weightedResidual, estimate);
        ColumnKernels.Forms(basis.Columns, _regression.Factor.Inverse(), basis.Count, basis.Columns, _leverage);
        double[] precision = observations.Precision;
        for (int d = 0; d < variance.Length; d++)
        {
            double rest = 1 / (1 + _variance * precision[d]);
            variance[d] = rest * _variance + rest * rest * _leverage[d];
        }
    }
}
