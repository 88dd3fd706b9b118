using MathNet.Numerics.Distributions;

namespace SaeTools.Engine.Survey;

/// <summary>One area's values with their weights, and the quantiles of that distribution.</summary>
internal sealed class WeightedDistribution
{
    /// <summary>Woodruff's variance is taken from the usual 95% interval.</summary>
    private const double UpperLevel = 0.975;

    private static readonly Comparer<Step> ByValue = Comparer<Step>.Create((a, b) => a.Value.CompareTo(b.Value));

    /// <summary>The distinct values in order.</summary>
    private readonly List<Step> _steps = [];

    private readonly double _mean;
    private readonly double _gini;

    /// <param name="records">Sorted in place.</param>
    public WeightedDistribution(List<(double Value, double Weight)> records)
    {
        records.Sort();
        double total = records.Sum(record => record.Weight);
        double reached = 0;
        double sum = 0;
        for (int i = 0; total > 0 && i < records.Count; i++)
        {
            reached += records[i].Weight;
            sum += records[i].Weight * records[i].Value;
            bool endsTie = i + 1 == records.Count || records[i + 1].Value != records[i].Value;
            if (endsTie)
                _steps.Add(new Step(records[i].Value, reached / total, sum / total));
        }
        _mean = sum / total;
        _gini = records.Sum(record => record.Weight * MeanDistance(record.Value)) / total / (2 * _mean);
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

    /// <summary>
    /// The Gini coefficient G = E|Y − Y′|/2μ plus a value's influence on it, which is (E|y − Y| − G·y)/μ. The weighted
    /// mean of these is G. NaN unless μ is positive.
    /// </summary>
    public double GiniTerm(double value) => _mean > 0 ? (MeanDistance(value) - _gini * value) / _mean : double.NaN;

    /// <summary>E|y − Y| = y(2F − 1) + μ − 2·E[Y; Y ≤ y], with F the share at or below y.</summary>
    private double MeanDistance(double value)
    {
        int found = _steps.BinarySearch(new Step(value, 0, 0), ByValue);
        int last = found >= 0 ? found : ~found - 1;
        Step below = last >= 0 ? _steps[last] : default;
        return value * (2 * below.Share - 1) + _mean - 2 * below.PartialMean;
    }

    /// <param name="Share">Of the weight, at or below the value.</param>
    /// <param name="PartialMean">What those records add to the mean.</param>
    private readonly record struct Step(double Value, double Share, double PartialMean);
}
