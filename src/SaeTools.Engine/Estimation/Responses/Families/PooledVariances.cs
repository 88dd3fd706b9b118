using SaeTools.Engine.Models;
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

    /// <summary>Pools as far as the table allows: not at all if it has no sizes.</summary>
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
        string variances = $"The sampling variances of {Wording.Quote(response.Name)}";
        if (SampleSizeColumns.Any(table, response.Name, options, context) is { } sizes)
        {
            context.Note($"{variances} are smoothed on its sample sizes, since each area's own is noisy.");
            return Of(own, sizes);
        }
        if (options is { Size: { } size, Distribution: Family.Gamma })
        {
            context.Note($"{variances} are smoothed on {Wording.Quote(size)}, since no sample size is known.");
            return Of(own, LikelySizes(own, table.Numbers(size, context.WithOwnNotices())));
        }
        context.Note($"{variances} are taken as they are, since no sample size is known.");
        return own;
    }

    /// <summary>Amounts vary with a CV of about 1, so a mean's squared CV is about 1/n.</summary>
    private static double[] LikelySizes(double[] squaredCvs, double[] populations)
    {
        double[] weights = Array.ConvertAll(squaredCvs, square => square > 0 ? 1.0 : 0);
        if (!weights.Contains(1))
            return weights;
        double[] line = LogLine.Fit([.. squaredCvs.Select(square => Math.Log(square))], weights, populations);
        return Array.ConvertAll(line, logSquare => 1 + Math.Exp(-logSquare));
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
