using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Sampling variances for intervals, where the direct ones come from few records. Those are noisy, too small with few
/// clusters, and smallest where a share or a skewed amount came out low. So an area's variance is taken as σ²/n, with
/// its effective size n and a variance σ² between records that is pooled over the areas. NaN is "none".
/// </summary>
/// <param name="Variance">Each area's own design variance.</param>
/// <param name="Spread">Its own σ².</param>
/// <param name="Size">Its effective sample size.</param>
internal sealed record SurveyEvidence(double[] Direct, double[] Variance, double[] Spread, double[] Size)
{
    /// <summary>
    /// The variance of log σ² from n records is (kurtosis − 1)/n. This allows for the tails of incomes.
    /// </summary>
    private const double KurtosisLessOne = 8;

    /// <summary>A design variance is on average at least half the true one, which it is with two clusters.</summary>
    private const double LargestUnderstatement = 2;

    /// <summary>
    /// The σ² of 0s and 1s is y(1 − y) times n/(n − 1), or 1 to 2 times it. These leave room for rounding.
    /// </summary>
    private const double LeastBinaryRatio = 0.99;

    private const double LargestBinaryRatio = 2.02;

    /// <summary>Whether the records were 0s and 1s, as far as any area shows.</summary>
    public bool IsOfYesOrNo => Enumerable.Range(0, Direct.Length).Where(d => Spread[d] > 0).All(IsBinary);

    /// <summary>Null unless the table has the value's columns from Get-DirectEstimate.</summary>
    public static SurveyEvidence? Read(AreaTable table, string name, double[] direct, RunContext context)
    {
        string[] suffixes = ["_var", "_n", "_deff", "_neff"];
        if (!Array.TrueForAll(suffixes, suffix => table.Table.Find(name + suffix) is not null))
            return null;
        double[] variance = table.Numbers(name + "_var", context);
        double[] records = table.Numbers(name + "_n", context);
        double[] effect = table.Numbers(name + "_deff", context);

        // The design effect is v/(σ²/n).
        double[] spread = [.. variance.Select((v, d) => v * records[d] / effect[d])];
        return new SurveyEvidence(direct, variance, spread, table.Numbers(name + "_neff", context));
    }

    /// <summary>
    /// The direct estimates on a scale, by its tangent at each area's mean, with their pooled variances. The tangent,
    /// unlike the transformation itself, keeps them unbiased and takes shares of 0. Null if no area shows a σ².
    /// </summary>
    /// <param name="means">A guess at each area's truth, on the original scale; NaN for an area to leave out.</param>
    /// <returns>NaN in Scaled for an area that cannot be used.</returns>
    public (double[] Scaled, double[] Variance)? Pool(Transform transform, double[] means)
    {
        int[] known = [.. Enumerable.Range(0, Direct.Length).Where(d => ShowsSpread(transform, d))];
        if (known.Length == 0)
            return null;
        bool isBinary = Array.TrueForAll(known, IsBinary);
        bool isShare = isBinary || transform.Kind is TransformKind.Arcsin or TransformKind.Logit;
        double[] points = isShare ? [.. means.Select(AwayFromEdges)] : means;
        double[] spread = isBinary
            ? [.. points.Select(share => transform.ScaledVariance(share, share * (1 - share)))]
            : PooledSpread(transform, known);
        double level = Level(known);

        double[] scaled = new double[Direct.Length];
        double[] variance = new double[Direct.Length];
        for (int d = 0; d < scaled.Length; d++)
        {
            double slope = Math.Sqrt(transform.ScaledVariance(points[d], 1));
            double tangent = transform.Forward(points[d]) + slope * (Direct[d] - points[d]);
            variance[d] = level * spread[d] / Size[d];
            scaled[d] = variance[d] > 0 && double.IsFinite(variance[d] + tangent) ? tangent : double.NaN;
        }
        return (scaled, variance);
    }

    private bool ShowsSpread(Transform transform, int d) =>
        Size[d] > 0 && OwnSpread(transform, d) > 0 && double.IsFinite(OwnSpread(transform, d) + Direct[d]);

    private double OwnSpread(Transform transform, int d) => transform.ScaledVariance(Direct[d], Spread[d]);

    private bool IsBinary(int d) =>
        Spread[d] / (Direct[d] * (1 - Direct[d])) is >= LeastBinaryRatio and <= LargestBinaryRatio;

    /// <summary>Half a case from 0 and from 1, where a share has no variance.</summary>
    private double AwayFromEdges(double share, int d)
    {
        if (!(Size[d] > 0))
            return double.NaN;
        double margin = 0.5 / (Size[d] + 1);
        return Math.Clamp(share, margin, 1 - margin);
    }

    /// <summary>
    /// Each area's log σ² on the scale, shrunk towards the mean of all by as much as noise explains their differences.
    /// The pooled values keep the sum of the areas' own, weighted by size.
    /// </summary>
    private double[] PooledSpread(Transform transform, int[] known)
    {
        double Average(Func<int, double> of) => known.Sum(d => Size[d] * of(d)) / known.Sum(d => Size[d]);
        double Noise(int d) => KurtosisLessOne / Size[d];
        double centre = Average(d => Math.Log(OwnSpread(transform, d)));
        double Deviation(int d) => Math.Log(OwnSpread(transform, d)) - centre;
        double between = Math.Max(0, Average(d => Deviation(d) * Deviation(d) - Noise(d)));

        double[] relative = [.. Direct.Select(_ => 1.0)];
        foreach (int d in known)
            relative[d] = Math.Exp(between / (between + Noise(d)) * Deviation(d));
        double typical = Average(d => OwnSpread(transform, d)) / Average(d => relative[d]);
        return [.. relative.Select(value => typical * value)];
    }

    /// <summary>
    /// 1, unless the design variances show σ²/n to be off as a whole, as with totals or very good strata.
    /// </summary>
    private double Level(int[] known)
    {
        int[] shown = [.. known.Where(d => Variance[d] > 0)];
        if (shown.Length == 0)
            return 1;
        double Ratio(int d) => Variance[d] / (Spread[d] / Size[d]);
        double ratio = shown.Sum(d => Size[d] * Ratio(d)) / shown.Sum(d => Size[d]);
        return Math.Clamp(1, ratio, LargestUnderstatement * ratio);
    }
}
