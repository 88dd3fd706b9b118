namespace SaeTools.Engine.Models;

/// <summary>The analytic MSE of a model with one area variance s, given how well θ and s are known.</summary>
internal sealed class SecondOrderMse
{
    private readonly Observations _observations;
    private readonly double _variance;
    private readonly FitMethod _method;
    private readonly double[] _weights;
    private readonly double _sum,
        _sumOfSquares;

    public SecondOrderMse(Observations observations, double variance, FitMethod method)
    {
        (_observations, _variance, _method, _weights) = (
            observations,
            variance,
            method,
            new double[observations.Areas]
        );
        Numerics.Kernels.Weights(observations.Precision, variance, _weights);
        (_sum, _sumOfSquares) = (Numerics.Kernels.Sum(_weights), Numerics.Kernels.Dot(_weights, _weights));
    }

    public Parameter Variance => Parameter.Variance(_variance, Math.Sqrt(VarianceOfEstimator));

    private double VarianceOfEstimator =>
        _method == FitMethod.Moment ? 2 * _observations.Count / (_sum * _sum) : 2 / _sumOfSquares;

    /// <summary>(1−γ)s + (1−γ)²(x'Qx − b) + 2g₃.</summary>
    /// <param name="leverage">x'Qx, the variance of θ in each area.</param>
    /// <param name="fixedLeverage">The part of it that is due to coefficients that ML does not allow for; by default all.</param>
    public double[] Compute(double[] leverage, double[]? fixedLeverage = null)
    {
        double bias = Bias(fixedLeverage ?? leverage),
            varianceOfEstimator = VarianceOfEstimator;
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

    private double Bias(double[] leverage)
    {
        if (_method == FitMethod.Moment)
            return 2 * (_observations.Count * _sumOfSquares - _sum * _sum) / (_sum * _sum * _sum);
        double trace = 0;
        for (int d = 0; _method == FitMethod.ML && d < leverage.Length; d++)
            trace += _weights[d] * _weights[d] * leverage[d];
        return -trace / _sumOfSquares;
    }
}
