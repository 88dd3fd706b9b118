using MathNet.Numerics.Distributions;
using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Publishing;

public enum Verdict
{
    Unclear,
    Higher,
    Lower,
}

/// <summary>An estimate less what it is compared with. NaN is "unknown".</summary>
public sealed record Comparison(
    string Against,
    double Difference,
    double Mse,
    double Lower,
    double Upper,
    double ProbabilityHigher
)
{
    /// <summary>Null without an interval.</summary>
    public Verdict? Verdict =>
        (Lower, Upper) switch
        {
            (> 0, _) => Publishing.Verdict.Higher,
            (_, < 0) => Publishing.Verdict.Lower,
            (double.NaN, _) => null,
            _ => Publishing.Verdict.Unclear,
        };

    /// <summary>The same difference, of figures so unlike that its error says nothing of a real change.</summary>
    internal Comparison WithoutVerdict() => new(Against, Difference, double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>Of a difference whose error is normal, with the interval variance given.</summary>
    internal static Comparison OfNormal(string against, double difference, double mse, double variance, double quantile)
    {
        double deviation = Math.Sqrt(variance);
        double reach = quantile * deviation;
        return new(
            against,
            difference,
            mse,
            difference - reach,
            difference + reach,
            Probability(difference / deviation)
        );
    }

    /// <summary>A number has no error, so the row's own interval is the difference's.</summary>
    internal static Comparison WithValue(SetCell row, double value)
    {
        (EstimateSet set, int cell) = row;
        return new Comparison(
            Wording.Number(value, digits: 12),
            row.Estimate - value,
            set.Mse[cell],
            set.Bound(cell, -1) - value,
            set.Bound(cell, 1) - value,
            Probability(set.DeviationsAbove(cell, value))
        );
    }

    private static double Probability(double deviations) =>
        double.IsNaN(deviations) ? double.NaN : Normal.CDF(0, 1, deviations);
}
