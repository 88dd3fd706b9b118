namespace SaeTools.Engine.Models.NestedError;

public enum UnitStatistic
{
    Mean,
    Headcount,
    PovertyGap,
    Severity,
    Gini,
    Median,
    Quantile,
}

/// <summary>One thing to estimate of the units' values in each area.</summary>
/// <param name="Statistic">Never Median, which is the quantile of one half.</param>
/// <param name="Suffix">What follows the value's name in that of the indicator.</param>
internal sealed record Figure(UnitStatistic Statistic, string Suffix)
{
    public static readonly Figure Mean = new(UnitStatistic.Mean, "");

    /// <summary>The number of its poverty line.</summary>
    public int Line { get; init; }

    /// <summary>A quantile's share.</summary>
    public double Share { get; init; }

    public bool HasLine => Statistic is UnitStatistic.Headcount or UnitStatistic.PovertyGap or UnitStatistic.Severity;

    /// <summary>Whether it is a mean over units, so that a larger area's is the weighted mean of its parts'.</summary>
    public bool IsAdditive => Statistic is not (UnitStatistic.Gini or UnitStatistic.Quantile);
}
