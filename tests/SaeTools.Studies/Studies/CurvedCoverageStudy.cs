using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// Coverage on curved scales, in each third of the estimates: an average hides intervals that are too wide for low
/// values and too short for high ones. Then that of sums of skewed and rare outcomes, where a small bias shows.
/// </summary>
internal static class CurvedCoverageStudy
{
    private const int ReplicateCount = 79;
    private const int Thirds = 3;
    private const int Areas = 120;
    private const int RunsByThirds = 60;
    private const int RunsOfSums = 200;

    /// <summary>The CV of the official figures that are targets.</summary>
    private const double TargetCv = 0.05;

    private static readonly Setting Setting = new(100, IsVarianceLarge: true);
    private static readonly ModelOptions Arcsin = new() { Transform = TransformKind.Arcsin, SampleSize = ["n"] };

    private static readonly string[] Steps =
    [
        "Fit",
        "Bootstrap",
        "Benchmark to the survey, bootstrap",
        "Benchmark to noisy targets, bootstrap",
        "Difference from the mean",
        "Rank",
        "Sum of the third",
    ];

    /// <summary>Draws areas, fits them, and gives their true values too.</summary>
    public delegate (EstimateSet Fit, double[] Truth) Trial(Draws draws);

    public static IReadOnlyDictionary<string, Trial> Scales { get; } =
        new Dictionary<string, Trial>
        {
            ["Log"] = OnScale(TransformKind.Log, typical: 100, unit: 0.3),
            ["Logit"] = OnScale(TransformKind.Logit, typical: 0.1, unit: 0.3),
            ["Arcsin"] = OnScale(TransformKind.Arcsin, typical: 0.3, unit: 0.06),
            ["Binomial"] = Shares(typical: 0.05, BinomialStudy.Options),
            ["Poisson"] = Counts(cases: 3),
        };

    public static IReadOnlyDictionary<string, Trial> Outcomes { get; } =
        new Dictionary<string, Trial>
        {
            ["Skewed amounts, plain"] = Amounts(new()),
            ["Skewed amounts, Log"] = Amounts(new() { Transform = TransformKind.Log }),
            ["Skewed amounts, Gamma"] = Amounts(new() { Family = Family.Gamma }),
            ["Shares near 0.05, Arcsin"] = Shares(typical: 0.05, Arcsin),
            ["Shares near 0.05, Binomial"] = Shares(typical: 0.05, BinomialStudy.Options),
            ["Counts of about 1, Poisson"] = Counts(cases: 1),
        };

    [Study("coverage-thirds")]
    public static void ByThirds()
    {
        Hits[][][] results = [.. Scales.Values.Select(trial => MeasureByThirds(trial, RunsByThirds))];
        static string Cell(Hits[] thirds) => string.Join(", ", thirds.Select(hits => $"{hits.Share:0.00}"));
        Header(["Step", .. Scales.Keys]);
        for (int step = 0; step < Steps.Length; step++)
            Row([Steps[step], .. results.Select(scale => Cell(scale[step]))]);
    }

    [Study("coverage-skewed-sums")]
    public static void OfSums()
    {
        Header("Data and model", "Bias", "Coverage", "Warned of", "Coverage after a benchmark");
        foreach ((string name, Trial trial) in Outcomes)
        {
            SumOutcome sums = MeasureSums(trial, RunsOfSums);
            Row(name, Signed(sums.Bias), $"{sums.Coverage:0.00}", Percent(sums.Warned), $"{sums.Benchmarked:0.00}");
        }
    }

    /// <returns>For each step, the hits in the lowest, the middle and the highest third.</returns>
    public static Hits[][] MeasureByThirds(Trial trial, int runs) =>
        Repeat(runs, 31, (draws, run) => StepsByThirds(trial, draws, run))
            .Aggregate((sums, next) => [.. sums.Zip(next, (a, b) => a.Zip(b, (x, y) => x + y).ToArray())]);

    /// <summary>Of the mean of all areas.</summary>
    public static SumOutcome MeasureSums(Trial trial, int runs)
    {
        SumOutcome[] outcomes = Repeat(runs, 32, (draws, run) =>
        {
            (EstimateSet fit, double[] truth) = trial(draws);
            EstimateSet benchmarked = Benchmarker.Apply(fit, new(null, null, new()), new RunContext());
            var context = new RunContext();
            double Covers(EstimateSet set) => Hits.Of(Mean(set.Rows, run, context), [truth.Average()]).Share;
            double covers = Covers(fit);
            bool warns =
                Misfit.Of(fit, (ModelRun)fit.Origin, 0).Any(test => test.IsPlain)
                || context.TakeNotices().Any(notice => notice.Text.Contains("may miss", StringComparison.Ordinal));
            return new SumOutcome(fit.Estimate.Sum() / truth.Sum() - 1, covers, warns ? 1 : 0, Covers(benchmarked));
        });
        return new SumOutcome(
            outcomes.Average(one => one.Bias),
            outcomes.Average(one => one.Coverage),
            outcomes.Average(one => one.Warned),
            outcomes.Average(one => one.Benchmarked)
        );
    }

    private static Hits[][] StepsByThirds(Trial trial, Draws draws, int run)
    {
        (EstimateSet fit, double[] truth) = trial(draws);
        SetCell[] rows = [.. fit.Rows];
        int[][] thirds = [.. fit.Cells.OrderBy(cell => fit.Estimate[cell]).Chunk((rows.Length + Thirds - 1) / Thirds)];
        Hits[] Where(Func<int, bool> covers) => Array.ConvertAll(thirds, cells => Hits.Of(fit, cells, covers));
        Hits[] Of(EstimateSet set) => Where(d => set.Bound(d, -1) <= truth[d] && truth[d] <= set.Bound(d, 1));
        Hits[] After(BenchmarkTargets targets) =>
            Of(Bootstrapped(Benchmarker.Apply(fit, new(null, null, targets), new RunContext()), ReplicateCount, run));

        double mean = truth.Average();
        var noisy = new BenchmarkTargets(mean * (1 + TargetCv * draws.Normal()))
        {
            StandardErrors = new(TargetCv * mean),
        };
        ReplicateOptions replicates = Replicates(ReplicateCount, run);
        Comparison[] gaps = AreaComparer.Run(rows, new(), replicates, new RunContext());
        RankInterval?[] ranks = AreaRanker.Run(rows, isAscending: true, replicates, new RunContext());
        double[] sorted = [.. truth.Order()];
        Hits OfSum(int[] cells) => Hits.Of(Mean(cells.Select(d => rows[d]), run), [cells.Average(d => truth[d])]);
        return
        [
            Of(fit),
            Of(Bootstrapped(fit, ReplicateCount, run)),
            After(new()),
            After(noisy),
            Where(d => gaps[d].Lower <= truth[d] - mean && truth[d] - mean <= gaps[d].Upper),
            Where(d => sorted[ranks[d]!.Best - 1] <= truth[d] && truth[d] <= sorted[ranks[d]!.Worst - 1]),
            Array.ConvertAll(thirds, OfSum),
        ];
    }

    private static EstimateSet Mean(IEnumerable<SetCell> rows, int run, RunContext? context = null) =>
        Aggregator.Run([.. rows], new(null, null), Replicates(ReplicateCount, run), context ?? new())[0].Set;

    private static Trial OnScale(TransformKind kind, double typical, double unit) =>
        draws =>
        {
            AreaDraw data = AreaDraw.Of(Setting, draws).On(kind, typical, unit);
            return (Fit(data.Table, "y ~ x", new() { Transform = kind }), data.Truth);
        };

    private static Trial Shares(double typical, ModelOptions options) =>
        draws =>
        {
            (Table table, double[] truth) = BinomialStudy.Shares(Areas, typical, variance: 0.5, draws);
            return (Fit(table, "y ~ x", options), truth);
        };

    private static Trial Amounts(ModelOptions options) =>
        draws =>
        {
            AreaDraw data = SkewedDraw.Of(Areas, areaVariance: 0.04, draws);
            return (Fit(data.Table, "y ~ x", options), data.Truth);
        };

    private static Trial Counts(double cases) =>
        draws =>
        {
            var counts = new FamilyDraw(Family.Poisson, Effects.None, cases) { Side = 11, Deviation = 0.6 };
            AreaDraw data = counts.Draw(draws);
            return (counts.Fit(data.Table), data.Truth);
        };

    /// <summary>A sum's relative bias, and how often it is covered, warned of, and covered if benchmarked.</summary>
    public sealed record SumOutcome(double Bias, double Coverage, double Warned, double Benchmarked);
}
