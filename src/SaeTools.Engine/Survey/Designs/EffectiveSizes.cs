namespace SaeTools.Engine.Survey;

/// <summary>
/// Each area's effective sample size: Kish's size K = (Σw)²/Σw², over a clustering effect D that is pooled over the
/// areas. An area's own variance cannot give it where its share is 0 or it has one cluster, and is too noisy elsewhere.
/// </summary>
internal static class EffectiveSizes
{
    /// <summary>An area that was counted in full has an infinite size. A million times its own stands in.</summary>
    private const double LeastUnsampledShare = 1e-6;

    /// <returns>NaN for an area without an estimate.</returns>
    public static double[] Of(IReadOnlyList<AreaSums> areas, int value, SurveyReader survey, RunContext context)
    {
        double effect = survey.Design.MayBeClustered ? ClusteringEffect(areas, value) : 1;
        if (double.IsNaN(effect))
        {
            string name = survey.Values[value];
            context.Warn(
                $"No area shows how {Wording.Quote(name)} differs between its clusters, so {name}_neff allows for "
                    + "the weights alone, and may be too large. "
                    + "Larger areas, each with several clusters, would show it."
            );
            effect = 1;
        }
        return [.. areas.Select(area => Size(area, value, effect))];
    }

    /// <summary>No sample tells less than one record.</summary>
    private static double Size(AreaSums area, int value, double effect)
    {
        if (!area.Values[value].HasEstimate)
            return double.NaN;
        double unsampled = Math.Max(LeastUnsampledShare, area.Design.UnsampledShare(value));
        return Math.Max(1, area.Values[value].KishSize / (effect * unsampled));
    }

    /// <summary>
    /// D = ΣK²v / ΣK(b·s² + (1 − f)·v), and at least 1; NaN if no area has a variance v above 0.
    /// The linearised v of a mean has expectation D·b·σ²/K, where b = 1 − f − cv²(Σw) is about (m − 1)/m for m
    /// clusters: with two of them, v is half the truth. The spread s² lacks the mean's own variance, (1 − f)·v/b.
    /// </summary>
    private static double ClusteringEffect(IReadOnlyList<AreaSums> areas, int value)
    {
        double observed = 0;
        double withoutClustering = 0;
        bool isShown = false;
        foreach (AreaSums area in areas)
        {
            double ownVariance = area.Variance(value);
            if (double.IsNaN(ownVariance))
                continue;
            ValueSums sums = area.Values[value];
            double variance = area.Design.Covariance(sums.Residual, sums.Residual);
            double correction = area.Design.CorrectionShare(value);
            double bias = Math.Max(0, correction - area.Design.Covariance(sums.RelativeBase, sums.RelativeBase));
            observed += sums.KishSize * sums.KishSize * variance;
            withoutClustering += sums.KishSize * (bias * sums.Spread + correction * variance);
            isShown |= ownVariance > 0 && sums.Spread > 0;
        }
        return isShown ? Math.Max(1, observed / withoutClustering) : double.NaN;
    }
}
