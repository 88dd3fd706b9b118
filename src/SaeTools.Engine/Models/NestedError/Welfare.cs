namespace SaeTools.Engine.Models.NestedError;

public enum UnitStatistic
{
    Mean,
    Headcount,
    PovertyGap,
}

/// <summary>One figure for each statistic. They share their costly parts, so they are computed together.</summary>
internal readonly record struct Welfare(double Mean, double Headcount, double Gap)
{
    public double this[UnitStatistic statistic] =>
        statistic switch
        {
            UnitStatistic.Mean => Mean,
            UnitStatistic.Headcount => Headcount,
            _ => Gap,
        };

    public static Welfare operator +(Welfare a, Welfare b) =>
        new(a.Mean + b.Mean, a.Headcount + b.Headcount, a.Gap + b.Gap);

    public static Welfare operator -(Welfare a, Welfare b) =>
        new(a.Mean - b.Mean, a.Headcount - b.Headcount, a.Gap - b.Gap);

    public static Welfare operator *(double factor, Welfare a) =>
        new(factor * a.Mean, factor * a.Headcount, factor * a.Gap);

    public Welfare Squared() => new(Mean * Mean, Headcount * Headcount, Gap * Gap);
}
