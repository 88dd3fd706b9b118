namespace SaeTools.Engine.Survey;

/// <summary>
/// The matrix A over records for which the covariance of two totals Σa and Σb is a'Ab. It states the formulas of
/// <see cref="PoissonSums"/> and <see cref="StratifiedSums"/> for variables that span all areas.
/// </summary>
internal static class DesignCovariance
{
    /// <summary>A·z; NaN where the design gives no variance.</summary>
    /// <param name="z">Weighted already.</param>
    public static double[] Apply(double[] z, SurveyBatch records, SurveyReader survey)
    {
        bool hasNoVariance = survey.Strata.Units < 2 || (survey.Design.HasOnlyWeights && survey.Weights.AreNormalised);
        if (hasNoVariance)
            return Array.ConvertAll(z, _ => double.NaN);
        if (!survey.Design.HasOnlyWeights)
            return BetweenUnits(z, records, survey.Strata);

        // z holds w, so 1 − 1/w makes w² into w(w − 1).
        return [.. z.Zip(records.Weights, (value, w) => w == 0 ? 0 : Math.Max(0, 1 - 1 / w) * value)];
    }

    /// <summary>
    /// Each record gets its unit's distance from the stratum's mean, or a lone unit's from the grand mean.
    /// </summary>
    private static double[] BetweenUnits(double[] z, SurveyBatch records, Strata strata)
    {
        int[] unitOf = records.Clusters ?? [.. Enumerable.Range(0, records.Count)];
        double[] unitTotals = new double[strata.Units];
        double[] stratumTotals = new double[strata.Count];
        for (int row = 0; row < z.Length; row++)
        {
            unitTotals[unitOf[row]] += z[row];
            stratumTotals[records.Strata[row]] += z[row];
        }

        // Every unit is part of the grand mean, and so of each lone unit's distance.
        double grandMean = stratumTotals.Sum() / strata.Units;
        double LoneDistance(int stratum) =>
            strata.Size(stratum) == 1 ? strata.Factor(stratum) * (stratumTotals[stratum] - grandMean) : 0;
        double throughGrandMean = Enumerable.Range(0, strata.Count).Sum(LoneDistance) / strata.Units;

        double[] applied = new double[z.Length];
        for (int row = 0; row < z.Length; row++)
        {
            int stratum = records.Strata[row];
            double centre = strata.Size(stratum) == 1 ? grandMean : stratumTotals[stratum] / strata.Size(stratum);
            applied[row] = strata.Factor(stratum) * (unitTotals[unitOf[row]] - centre) - throughGrandMean;
        }
        return applied;
    }
}
