using MathNet.Numerics.Distributions;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>The distribution of an area's units on the model's scale: a normal for each bin.</summary>
/// <param name="Level">The mean of their predictors.</param>
/// <param name="Stretch">Multiplies each predictor's distance from that mean.</param>
/// <param name="Variance">Of a unit about its predictor.</param>
internal readonly record struct UnitMixture(UnitBin[] Bins, double Level, double Stretch, double Variance)
{
    /// <summary>Of a quantile's last step, in standard deviations. Newton's method squares it.</summary>
    private const double Tolerance = 1e-7;

    /// <summary>Enough for bisection alone.</summary>
    private const int MostSteps = 100;

    /// <summary>The share of the units that are 0, and in no bin. The bins' shares are of the others.</summary>
    public double ZeroShare { get; init; }

    /// <summary>For each poverty line, what the predictors gain when they are held against it; null for 0.</summary>
    public double[]? LineOffsets { get; init; }

    /// <summary>Σ of the units' squared shares: 1/N for N units of equal weight.</summary>
    public double SquaredShare => Math.Min(1, Bins.Sum(bin => bin.SquaredShare));

    public double CentreOf(in UnitBin bin) => Level + Stretch * bin.Centre;

    public double VarianceOf(in UnitBin bin) => Variance + Stretch * Stretch * bin.Variance;

    /// <summary>The share of a bin's units below a value.</summary>
    public double Below(in UnitBin bin, double value) =>
        StandardNormal.Below((value - CentreOf(bin)) / Math.Sqrt(VarianceOf(bin)));

    public double Density(double value)
    {
        double density = 0;
        foreach (UnitBin bin in Bins)
        {
            double deviation = Math.Sqrt(VarianceOf(bin));
            density += bin.Share * StandardNormal.Density((value - CentreOf(bin)) / deviation) / deviation;
        }
        return density;
    }

    /// <summary>By Newton's method, between the least and the greatest of the bins' own quantiles.</summary>
    public double Quantile(double share)
    {
        double score = Normal.InvCDF(0, 1, share);
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        double value = 0;
        foreach (UnitBin bin in Bins)
        {
            double own = CentreOf(bin) + score * Math.Sqrt(VarianceOf(bin));
            low = Math.Min(low, own);
            high = Math.Max(high, own);
            value += bin.Share * own;
        }

        double tolerance = Tolerance * Math.Sqrt(VarianceOf(Bins[0]));
        for (int step = 0; step < MostSteps; step++)
        {
            double excess = -share;
            foreach (UnitBin bin in Bins)
                excess += bin.Share * Below(bin, value);
            (low, high) = excess > 0 ? (low, value) : (value, high);
            double next = value - excess / Density(value);
            if (Math.Abs(next - value) < tolerance)
                return next;
            value = next > low && next < high ? next : (low + high) / 2;
        }
        return value;
    }
}
