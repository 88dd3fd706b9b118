using System.Runtime.CompilerServices;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Robust;

/// <summary>
/// The real data at any mixture, with β integrated out by Laplace's method. A flat prior on s₂ would give no proper
/// posterior, since a few outliers cannot bound it. So the prior is flat on s₁, on π, and on the ratio
/// (s₁ + ψ)/(s₂ + ψ) at a typical ψ.
/// </summary>
/// <param name="fitted">The fit's θ, from which each point's regression starts.</param>
internal sealed class MixtureProfile(Basis basis, Observations observations, double[] fitted) : IVarianceProfile
{
    /// <summary>Rounds of reweighted least squares. β barely moves with the mixture.</summary>
    private const int Rounds = 2;

    /// <summary>Many areas leave less to average over, and each point costs more.</summary>
    private const int ManyAreas = 400;
    private const int FewerPointsBy = 4;

    private readonly WeightedRegression _regression = new(basis.Columns);
    private readonly double[] _synthetic = new double[observations.Areas];
    private readonly double[] _weights = new double[observations.Areas];
    private readonly double[] _densities = new double[observations.Areas];
    private readonly double[] _leverage = new double[observations.Areas];
    private Mixture _mixture;

    /// <summary>The published estimates' squared error, averaged over the mixture.</summary>
    public double[] Average(Mixture estimate, double[] published, RunContext context)
    {
        double narrowTotal = estimate.Narrow + observations.TypicalVariance;
        double wideTotal = estimate.Wide + observations.TypicalVariance;
        double narrowError = narrowTotal * Math.Sqrt(2.0 / observations.Count);
        int spare = observations.Count - basis.Count - RobustModel.ExtraParameters;
        FreeParameter[] parameters =
        [
            FreeParameter.Variance(estimate.Narrow, narrowError, narrowTotal, spare),
            FreeParameter.Variance(estimate.Wide - estimate.Narrow, narrowError, wideTotal, spare),
            FreeParameter.Correlation(2 * estimate.Share / Mixture.LargestShare - 1),
        ];
        int points = VarianceSample.UsualPoints / (observations.Count > ManyAreas ? FewerPointsBy : 1);
        return VarianceSample.ExpectedSquaredError(this, published, parameters, points, context);
    }

    /// <summary>It includes the prior of s₂.</summary>
    /// <param name="point">s₁, s₂ − s₁, and π stretched to lie within ±1 like a correlation.</param>
    public double LogLikelihood(ReadOnlySpan<double> point)
    {
        _mixture = new Mixture(point[0], point[0] + point[1], Mixture.LargestShare * (1 + point[2]) / 2);
        double typical = observations.TypicalVariance;
        double logPrior = Math.Log(_mixture.Narrow + typical) - 2 * Math.Log(_mixture.Wide + typical);
        fitted.CopyTo(_synthetic, 0);
        for (int round = 0; round < Rounds; round++)
        {
            Weigh();
            if (!_regression.TryWeigh(_weights))
                return double.NaN;
            _regression.Fit(observations.Direct, _weights, _synthetic);
        }
        return Weigh() - _regression.Factor.LogDeterminant(basis.Count) / 2 + logPrior;
    }

    /// <summary>The effect's posterior variance v, and θ's, of which the share 1 − v/ψ reaches the estimate.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Predict(Span<double> estimate, Span<double> variance)
    {
        ColumnKernels.Forms(basis.Columns, _regression.Factor.Inverse(), basis.Count, basis.Columns, _leverage);
        for (int d = 0; d < estimate.Length; d++)
        {
            var effect = new AreaEffect(_mixture, observations.Direct[d] - _synthetic[d], observations.Precision[d]);
            double slope = 1 - effect.Variance * observations.Precision[d];
            estimate[d] = _synthetic[d] + effect.Mean;
            variance[d] = effect.Variance + slope * slope * _leverage[d];
        }
    }

    /// <summary>Sets the regression's weights at the present θ, and returns the log-likelihood there.</summary>
    [MethodImpl(Kernels.Hot)]
    private double Weigh()
    {
        double wideSquares = 0;
        for (int d = 0; d < _weights.Length; d++)
        {
            double residual = observations.Direct[d] - _synthetic[d];
            var effect = new AreaEffect(_mixture, residual, observations.Precision[d]);
            _weights[d] = effect.Weight;
            _densities[d] = effect.RelativeDensity;
            wideSquares += effect.WideWeight * residual * residual;
        }
        return Kernels.SumLog(_densities) - wideSquares / 2;
    }
}
