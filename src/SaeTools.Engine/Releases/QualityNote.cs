using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Releases;

/// <summary>Tells a reader what an indicator's intervals, ratings and digits mean.</summary>
internal static class QualityNote
{
    /// <summary>Enough for any level or limit, and too few to show that 100 × 0.165 is not 16.5 in doubles.</summary>
    private const int PercentDecimals = 6;

    public static IEnumerable<Phrase> Of(SetCell[] rows, Rounding rounding)
    {
        RowOptions[] styles = [.. rows.Select(row => row.Set.Style).Distinct().Select(style => style.Options)];
        foreach (double level in styles.Select(style => style.ConfidenceLevel).Distinct())
            yield return new Phrase("rule.interval", ("level", Percent(level)));
        foreach (
            (double reliable, double caution) in styles.Select(own => (own.CvLimits[0], own.CvLimits[1])).Distinct()
        )
            yield return new Phrase("rule.ratings", ("reliable", Percent(reliable)), ("caution", Percent(caution)));
        yield return new Phrase("rule.rounding", ("step", Math.Pow(10, -rounding.Digits)));
    }

    public static double Percent(double share) => Math.Round(100 * share, PercentDecimals);
}
