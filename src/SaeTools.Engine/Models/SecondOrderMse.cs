using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>The analytic MSE of a model with one area variance s, given how well θ and s are known.</summary>
internal sealed class SecondOrderMse
{
    private readonly Observations _observations;
    private readonly double _variance;
    private readonly FitMethod _method;
    private readonly double[] _weights;
    private readonly double _sum;
    private readonly double _sumOfSquares;

    public SecondOrderMse(Observations observations, double variance, FitMethod method)
    {
        _observations = observations;
        _variance = variance;
        _method = method;
        _weights = new double[observations.Areas];
        Kernels.Weights(observations.Precision, variance, _weights);
        if (observations.HasExact)
            LimitExactWeights();
        _sum = Kernels.Sum(_weights);
        _sumOfSquares = Kernels.Dot(_weights, _weights);
    }

    public Parameter Variance => Parameter.Variance(_variance, Math.Sqrt(VarianceOfEstimator));

    private double VarianceOfEstimator =>
        _method == FitMethod.Moment ? 2 * _observations.Count / (_sum * _sum) : 2 / _sumOfSquares;

    /// <summary>(1−γ)s + (1−γ)²(x'Qx − b) + 2g₃.</summary>
    /// <param name="leverage">x'Qx, the variance of θ in each area.</param>
    /// <param name="fixedLeverage">
    /// The part of it that is due to coefficients that ML does not allow for; by default all.
    /// </param>
    public double[] Compute(double[] leverage, double[]? fixedLeverage = null)
    {
        double bias = Bias(fixedLeverage ?? leverage);
        double varianceOfEstimator = VarianceOfEstimator;
        double[] mse = new double[leverage.Length];
        for (int d = 0; d < mse.Length; d++)
        {
            double rest = 1 / (1 + _variance * _observations.Precision[d]);
            double uncorrected = rest * _variance + rest * rest * (leverage[d] + 2 * _weights[d] * varianceOfEstimator);
            double corrected = uncorrected - rest * rest * bias;
            // The moment method's correction can overshoot when s is near 0.
            mse[d] = corrected > 0 ? corrected : uncorrected;
        }
        return mse;
    }

    /// <summary>The published estimates' squared error, averaged over s.</summary>
    /// <param name="spare">The observed areas less the degrees of freedom of θ.</param>
    public double[] ExpectedSquaredError(IVarianceProfile profile, double[] published, double spare, RunContext context)
    {
        double error = Math.Sqrt(2 / _sumOfSquares);
        double total = _variance + _observations.TypicalVariance;
        return VarianceGrid.ExpectedSquaredError(profile, published, _variance, error, total, spare, context);
    }

    /// <summary>
    /// An exact area's weight 1/s has no bound as s nears 0, which would make s seem known and g₃ vanish everywhere.
    /// So below the standard error that the other areas give s, that weight falls to 0 with s.
    /// </summary>
    private void LimitExactWeights()
    {
        double otherSquares = _observations
            .Rows.Where(d => !_observations.IsExact[d])
            .Sum(d => _weights[d] * _weights[d]);
        double error = Math.Sqrt(2 / otherSquares);
        if (otherSquares == 0 || _variance >= error)
            return;
        foreach (int d in _observations.Rows.Where(d => _observations.IsExact[d]))
            _weights[d] = _variance / (error * error);
    }

    private double Bias(double[] leverage)
    {
        if (_method == FitMethod.Moment)
            return 2 * (_observations.Count * _sumOfSquares - _sum * _sum) / (_sum * _sum * _sum);
        if (_method != FitMethod.ML)
            return 0;
        double trace = 0;
        for (int d = 0; d < leverage.Length; d++)
            trace += _weights[d] * _weights[d] * leverage[d];
        return -trace / _sumOfSquares;
    }
}
