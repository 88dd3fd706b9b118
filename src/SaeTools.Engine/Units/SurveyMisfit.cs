using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Units;

/// <summary>
/// Applies a fit to the survey's own records as if they were a census, and compares the result with their figures.
/// Both have the same covariates and weights, so a difference is the model's: mostly errors that are not normal.
/// </summary>
/// <param name="like">The distribution of a unit like a record, in one bin.</param>
internal sealed class SurveyMisfit(SurveyUnits survey, UnitFigures figures, Func<int, UnitMixture> like)
{
    /// <summary>A warning needs a p-value below this, so that a right model gets none.</summary>
    private const double Level = 0.001;

    /// <summary>It also needs a difference of this share of the figure, since a large survey shows up any.</summary>
    private const double LeastShare = 0.05;

    /// <summary>A smaller standard error, as a share of the figure, is round-off.</summary>
    private const double RoundOff = 1e-9;

    private readonly double[] _weights = survey.Sampling.Weights;

    /// <param name="resolution">As for the census's bins.</param>
    public FigureMisfit[] Measure(double resolution)
    {
        double[][] expected = [.. _weights.Select(_ => new double[figures.Count])];
        var bins = new BinSums(resolution, figures.Scale);
        for (int record = 0; record < expected.Length; record++)
        {
            UnitMixture alone = like(record);
            figures.Additive(alone, expected[record]);
            bins.Add(alone, _weights[record]);
        }
        UnitMixture all = bins.ToMixture();

        FigureMisfit Of(Figure figure, int k) =>
            figure.Statistic switch
            {
                UnitStatistic.Gini => OfGini(figures.Expected(k, all, 0)),
                UnitStatistic.Quantile => OfQuantile(figure.Share, figures.Expected(k, all, 0)),
                _ => OfMean(k, record => expected[record][k]),
            };
        return [.. figures.Wanted.Select(Of)];
    }

    public static void Warn(UnitRun run, RunContext context)
    {
        bool IsMissed(int k) =>
            run.Misfits[k] is { PValue: < Level } misfit
            && Math.Abs(misfit.Expected - misfit.Observed) > LeastShare * Math.Abs(misfit.Observed);
        string Describe(int k) =>
            $"{Wording.Quote(run.Names[k])} as {Wording.Number(run.Misfits[k].Expected, 3)} where they have "
            + Wording.Number(run.Misfits[k].Observed, 3);
        string[] missed = [.. Enumerable.Range(0, run.Misfits.Length).Where(IsMissed).Select(Describe)];
        if (missed.Length == 0)
            return;
        string errors = run is MultilevelRun ? "and their errors are widened for it" : "which their errors do not show";
        context.Warn(
            $"The model misses the survey's own records: it gives {string.Join(", and ", missed)}. "
                + $"The estimates are biased in the same way, {errors}. To mend it, {Mend(run.Options)}."
        );
    }

    /// <summary>In the imperative, and in lower case.</summary>
    public static string Mend(NestedErrorOptions options, bool mayBenchmark = true)
    {
        string ofModel = options switch
        {
            { IsLog: false, IsBinomial: false, Population: null } =>
                "use -Transform Log for an amount, or -Family Binomial for a 0/1 response",
            { IsLog: true, Automatic: false } => "use -Automatic, or a -Shift about as large as the poverty line",
            { IsLog: true, Shift: not null } => "leave out -Shift, which -Automatic then estimates",
            _ => "add what the weights depend on to the formula, such as the strata",
        };
        return mayBenchmark ? $"{ofModel}, or else benchmark with Get-BenchmarkedEstimate" : ofModel;
    }

    private FigureMisfit OfMean(int k, Func<int, double> expected)
    {
        double Observed(int record) => figures.Of(k, survey.Values[record], survey.OwnLines[record]);
        double observed = survey.Sampling.Mean(Observed).Mean;
        (double difference, double error, int degrees) = survey.Sampling.Mean(i => expected(i) - Observed(i));

        // Few poor records, or none, show less variance than the model knows a share to have.
        if (figures.IsShare(k))
        {
            double noise = _weights.Select((weight, record) => weight * weight * figures.Noise(k, like(record))).Sum();
            error = Math.Max(error, Math.Sqrt(noise) / _weights.Sum());
        }
        return new FigureMisfit(observed + difference, observed, Score(difference, error, observed), degrees);
    }

    private FigureMisfit OfGini(double expected)
    {
        WeightedDistribution values = survey.Distribution;
        (double observed, double error, int degrees) = survey.Sampling.Mean(i => values.GiniTerm(survey.Values[i]));
        return new FigureMisfit(expected, observed, Score(expected - observed, error, observed), degrees);
    }

    /// <summary>It is tested by the share of records below the model's quantile.</summary>
    private FigureMisfit OfQuantile(double share, double expected)
    {
        double scaled = figures.Scale.Forward(expected);
        double Difference(int record)
        {
            UnitMixture alone = like(record);
            double below = double.IsNaN(scaled) ? 0 : alone.Below(alone.Bins[0], scaled);
            return alone.ZeroShare + (1 - alone.ZeroShare) * below - (survey.Values[record] <= expected ? 1 : 0);
        }
        (double difference, double error, int degrees) = survey.Sampling.Mean(Difference);
        double least = Math.Sqrt(share * (1 - share) / 2 / _weights.Length);
        double score = Score(difference, Math.Max(error, least), share);
        return new FigureMisfit(expected, survey.Distribution.Quantile(share), -score, degrees);
    }

    private static double Score(double difference, double error, double size) =>
        error > RoundOff * Math.Abs(size) ? difference / error : 0;
}
