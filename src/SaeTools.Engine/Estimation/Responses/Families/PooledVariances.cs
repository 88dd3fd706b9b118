using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Sampling variances, or squared CVs, that were each estimated from an area's own few records. Those are noisy, and in
/// a skewed population smallest where the estimate came out low. Each is drawn towards a power of the sample size.
/// </summary>
internal static class PooledVariances
{
    /// <summary>What the smooth value counts for, against the n − 1 degrees of freedom of the area's own.</summary>
    private const double SmoothDegrees = 30;

    /// <summary>Pools as far as the table allows: not at all if it has no sample sizes.</summary>
    /// <param name="own">The variances on the model's scale.</param>
    public static double[] OnScale(
        AreaTable table,
        Response response,
        double[] own,
        ModelOptions options,
        RunContext context
    )
    {
        // A design's own columns also show where few clusters have made its variances too small.
        SurveyEvidence? survey = SurveyEvidence.Read(table, response.Name, response.Direct, context);
        if (
            options is { SampleSize: null, Uncertainty: null }
            && survey?.Pool(options.ModelScale, response.Direct) is var (_, pooled)
        )
        {
            context.Note(
                $"The sampling variances of {Wording.Quote(response.Name)} are pooled over the survey's areas."
            );
            return pooled;
        }
        double[]? sizes = options.SampleSize is [string column]
            ? SampleSizeColumns.Require(table, column, context)
            : SampleSizeColumns.Effective(table, response.Name, context)
                ?? SampleSizeColumns.Records(table, response.Name, context);
        if (sizes is null)
            return own;
        context.Note($"The sampling variances of {Wording.Quote(response.Name)} are smoothed on its sample sizes.");
        return Of(own, sizes);
    }

    /// <param name="own">NaN or 0 where an area has none.</param>
    /// <returns>NaN where an area has neither its own nor a sample size.</returns>
    public static double[] Of(double[] own, double[] sampleSizes)
    {
        double[] degrees = [.. own.Zip(sampleSizes, (value, n) => value > 0 && n > 1 ? n - 1 : 0)];
        int[] informative = [.. Enumerable.Range(0, own.Length).Where(row => degrees[row] > 0)];
        if (informative.Length == 0)
            return own;

        // No area, however large, speaks for the others more than the smooth value does for it.
        double[] weights = Array.ConvertAll(degrees, count => count / (count + SmoothDegrees));
        double[] geometric = Array.ConvertAll(
            LogLine.Fit([.. own.Select(v => Math.Log(v))], weights, sampleSizes),
            Math.Exp
        );

        // The exponential of a mean logarithm is too small.
        double ratio = informative.Sum(row => weights[row] * own[row] / geometric[row]) / weights.Sum();
        double Pooled(double value, int row)
        {
            if (!(sampleSizes[row] > 0))
                return value;
            double smooth = ratio * geometric[row];
            return degrees[row] > 0 ? smooth + weights[row] * (value - smooth) : smooth;
        }
        return [.. own.Select(Pooled)];
    }
}
