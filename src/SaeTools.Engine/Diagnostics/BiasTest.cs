using MathNet.Numerics.Statistics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Regresses direct − estimate on the estimate, and tests the level and the slope together.</summary>
internal sealed class BiasTest : IResidualTest
{
    // The statistics: the t values of the level and of the slope, and then those two themselves.
    private const int LevelT = 0;
    private const int SlopeT = 1;
    private const int Level = 2;
    private const int Slope = 3;

    /// <summary>Silences a t value that never varies, as the level's does not with equal variances.</summary>
    private const double Ridge = 1e-9;

    /// <summary>Squares below these shares of the gaps' squares and of the estimates' own are round-off.</summary>
    private const double RoundOffOfGaps = 1e-18;
    private const double RoundOffOfEstimates = 1e-26;

    public string Name => "BiasRegression";

    public int Count => 4;

    public void Measure(Residuals residuals, Span<double> statistics)
    {
        int n = residuals.Count;
        double meanEstimate = 0;
        double meanGap = 0;
        for (int i = 0; i < n; i++)
        {
            meanEstimate += residuals.Estimate[i] / n;
            meanGap += (residuals.Direct[i] - residuals.Estimate[i]) / n;
        }
        double estimateSquares = 0;
        double products = 0;
        double gapSquares = 0;
        for (int i = 0; i < n; i++)
        {
            double estimate = residuals.Estimate[i] - meanEstimate;
            double gap = residuals.Direct[i] - residuals.Estimate[i] - meanGap;
            estimateSquares += estimate * estimate;
            products += estimate * gap;
            gapSquares += gap * gap;
        }

        statistics.Clear();
        if (!(gapSquares > 0))
            return;
        double roundOff = RoundOffOfGaps * gapSquares + RoundOffOfEstimates * n * meanEstimate * meanEstimate;
        bool hasSlope = estimateSquares > roundOff;
        statistics[LevelT] = meanGap * n / Math.Sqrt(gapSquares);
        statistics[SlopeT] = hasSlope ? products / Math.Sqrt(estimateSquares * gapSquares / n) : 0;
        statistics[Level] = meanGap;
        statistics[Slope] = hasSlope ? products / estimateSquares : double.NaN;
    }

    public Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies) =>
        new(
            Statistic: 1 + ranks[Slope].Seen,
            Distances(ranks[LevelT], ranks[SlopeT]).UpperTail,
            Effect(residuals, ranks[Level], ranks[Slope]),
            "The estimates stray systematically from the direct ones",
            remedies.ForBias()
        );

    /// <summary>Mahalanobis's squared distances of the two t values from their centre, up to a factor.</summary>
    private static Ranks Distances(Ranks level, Ranks slope)
    {
        double[] levels = [level.Seen, .. level.Drawn];
        double[] slopes = [slope.Seen, .. slope.Drawn];
        double meanLevel = levels.Mean();
        double meanSlope = slopes.Mean();
        double levelVariance = levels.Variance() + Ridge;
        double slopeVariance = slopes.Variance() + Ridge;
        double covariance = levels.Covariance(slopes);
        double Distance(double ownLevel, double ownSlope)
        {
            double a = ownLevel - meanLevel;
            double b = ownSlope - meanSlope;
            return slopeVariance * a * a - 2 * covariance * a * b + levelVariance * b * b;
        }
        return new Ranks(Distance(level.Seen, slope.Seen), [.. level.Drawn.Zip(slope.Drawn, Distance)]);
    }

    /// <summary>
    /// The line beyond that of a correct model, shared out by how much each estimate rests on the model.
    /// </summary>
    private static double Effect(Residuals residuals, Ranks level, Ranks slope)
    {
        double meanEstimate = residuals.Estimate.Average();
        double meanReliance = Enumerable.Range(0, residuals.Count).Average(i => 1 - residuals.Shrinkage(i));
        double excessLevel = level.Excess;
        double excessSlope = double.IsNaN(slope.Seen) ? 0 : slope.Excess;
        return residuals.EffectOf(i =>
        {
            double bias = excessLevel + excessSlope * (residuals.Estimate[i] - meanEstimate);
            return bias * (1 - residuals.Shrinkage(i)) / meanReliance;
        });
    }
}
