using MathNet.Numerics.Distributions;

namespace SaeTools.Engine.Survey;

/// <summary>One area's values with their weights, and the quantiles of that distribution.</summary>
internal sealed class WeightedDistribution
{
    /// <summary>Woodruff's variance is taken from the usual 95% interval.</summary>
    private const double UpperLevel = 0.975;

    /// <summary>The distinct values in order, and the share of the weight at or below each.</summary>
    private readonly List<(double Value, double Share)> _steps = [];

    /// <param name="records">Sorted in place.</param>
    public WeightedDistribution(List<(double Value, double Weight)> records)
    {
        records.Sort();
        double total = records.Sum(record => record.Weight);
        double reached = 0;
        for (int i = 0; total > 0 && i < records.Count; i++)
        {
            reached += records[i].Weight;
            bool endsTie = i + 1 == records.Count || records[i + 1].Value != records[i].Value;
            if (endsTie)
                _steps.Add((records[i].Value, reached / total));
        }
    }

    /// <summary>The smallest value whose share reaches the given one; NaN without a positive total weight.</summary>
    public double Quantile(double share)
    {
        // Negative weights can make the shares fall, so they are searched in order.
        int index = _steps.FindIndex(step => step.Share >= share - AreaSums.RoundOff);
        return index < 0 ? double.NaN : _steps[index].Value;
    }

    /// <summary>
    /// Woodruff's method: the interval for the share at or below a quantile, mapped back to values, has this slope. The
    /// quantile's standard error is the slope times the share's. Where the interval leaves [0, 1] it is cut there.
    /// </summary>
    public double Slope(double share, double shareVariance, long degreesOfFreedom)
    {
        if (!(shareVariance > 0))
            return 0;
        double margin = StudentT.InvCDF(0, 1, degreesOfFreedom, UpperLevel) * Math.Sqrt(shareVariance);
        double low = Math.Max(0, share - margin);
        double high = Math.Min(1, share + margin);
        return (Quantile(high) - Quantile(low)) / (high - low);
    }
}
