using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Posterior;

/// <summary>
/// The weighted mean, over values of the variance parameters, of each published estimate's squared error.
/// </summary>
internal sealed class ErrorAverage(IVarianceProfile profile, double[] published)
{
    private readonly double[] _estimate = new double[published.Length];
    private readonly double[] _variance = new double[published.Length];
    private readonly double[] _sum = new double[published.Length];
    private double _totalWeight;

    /// <summary>Adds g₁ + g₂ + (estimate − published)² at the point that the profile last evaluated.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Add(double weight)
    {
        profile.Predict(_estimate, _variance);
        Span<double> shift = _estimate;
        Kernels.AddScaled(_estimate, -1, published, shift);
        Span<double> squaredError = _variance;
        Kernels.AddProduct(_variance, shift, shift, squaredError);
        Kernels.AddScaled(_sum, weight, squaredError, _sum);
        _totalWeight += weight;
    }

    public double[] Mean()
    {
        if (!(_totalWeight > 0))
            throw UnivariateFit.NotConverged("average over the variances, which the intervals need,");
        double[] mean = new double[_sum.Length];
        Kernels.AddScaled(mean, 1 / _totalWeight, _sum, mean);
        return mean;
    }
}
