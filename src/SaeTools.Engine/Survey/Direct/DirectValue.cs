namespace SaeTools.Engine.Survey;

/// <summary>The direct estimates of one value, area by area, with NaN for unknown.</summary>
internal sealed class DirectValue
{
    private readonly IReadOnlyList<AreaSums> _areas;
    private readonly int _value;

    /// <summary>What takes the standard error of the sums to that of the estimate: 1, but for a quantile.</summary>
    private readonly double[] _slopes;

    /// <param name="areas">The sums of the variables of <paramref name="figures"/>.</param>
    public DirectValue(SurveyReader survey, IReadOnlyList<AreaSums> areas, int value, DirectFigures figures)
    {
        _areas = areas;
        _value = value;
        _slopes = figures.Slopes(value, areas);
        Name = survey.Values[value];
        Sums = [.. areas.Select(area => area.Values[value])];
        Estimates = figures.Quantiles(value) ?? [.. Sums.Select(sums => sums.Estimate)];
        Variances = [.. areas.Zip(_slopes, (area, slope) => slope * slope * area.Variance(value))];
    }

    public string Name { get; }

    public ValueSums[] Sums { get; }

    public double[] Estimates { get; }

    public double[] Variances { get; }

    public double Cv(int area) =>
        Estimates[area] == 0 ? double.NaN : Math.Sqrt(Variances[area]) / Math.Abs(Estimates[area]);

    /// <summary>The area's own variance over that of as many records drawn at random.</summary>
    public double DesignEffect(int area)
    {
        double simple = Sums[area].SimpleRandomVariance;
        return simple > 0 ? _areas[area].Variance(_value) / simple : double.NaN;
    }

    /// <summary>Within the bounds that the two variances set, which round-off could pass.</summary>
    public double Covariance(DirectValue other, int area)
    {
        double bound = Math.Sqrt(Variances[area] * other.Variances[area]);
        if (!(bound > 0))
            return bound;
        double covariance = _slopes[area] * other._slopes[area] * _areas[area].Covariance(_value, other._value);
        return Math.Clamp(covariance, -bound, bound);
    }
}
