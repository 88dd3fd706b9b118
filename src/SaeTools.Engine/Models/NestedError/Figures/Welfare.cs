namespace SaeTools.Engine.Models.NestedError;

/// <summary>
/// The figures that are means over units, at one poverty line. They share their costly parts, so they are computed
/// together.
/// </summary>
internal readonly record struct Welfare(double Mean, double Headcount = 0, double Gap = 0, double Severity = 0)
{
    public double this[UnitStatistic statistic] =>
        statistic switch
        {
            UnitStatistic.Mean => Mean,
            UnitStatistic.Headcount => Headcount,
            UnitStatistic.PovertyGap => Gap,
            UnitStatistic.Severity => Severity,
            _ => throw new ArgumentOutOfRangeException(nameof(statistic)),
        };

    /// <summary>A unit is poor if its value y is below the line z. Its gap is then (z − y)/z.</summary>
    /// <param name="line">NaN for none.</param>
    public static Welfare Of(double value, double line)
    {
        double gap = (line - value) / line;
        return value < line ? new Welfare(value, 1, gap, gap * gap) : new Welfare(value);
    }

    public static Welfare operator +(Welfare a, Welfare b) =>
        new(a.Mean + b.Mean, a.Headcount + b.Headcount, a.Gap + b.Gap, a.Severity + b.Severity);

    public static Welfare operator -(Welfare a, Welfare b) =>
        new(a.Mean - b.Mean, a.Headcount - b.Headcount, a.Gap - b.Gap, a.Severity - b.Severity);

    public static Welfare operator *(double factor, Welfare a) =>
        new(factor * a.Mean, factor * a.Headcount, factor * a.Gap, factor * a.Severity);

    public Welfare Squared() => new(Mean * Mean, Headcount * Headcount, Gap * Gap, Severity * Severity);
}
