using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>Whether intervals cover after the steps that join areas: benchmarks, sums, differences and ranks.</summary>
internal static class SumCoverageStudy
{
    private const int JointReplicates = 119;

    [Study("coverage-sums")]
    public static void Run()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(
            [
                "Benchmarked to the survey",
                "The same, bootstrapped",
                "The same, a third without variances",
                "Benchmarked to the truth",
                "The same, bootstrapped",
            ],
            Benchmarks,
            effort: 0.5
        );
        string[] joint =
        [
            "Means of five zones",
            "Mean of all areas",
            "Difference from an area",
            "Difference from the mean",
            "Ranks",
        ];
        Coverage.PrintRows(
            joint,
            (setting, draws, run) => Joint(AreaDraw.Of(setting, draws), new(), run),
            leastRuns: 400
        );
    }

    public static Hits[] Benchmarks(Setting setting, Draws draws, int run)
    {
        AreaDraw data = AreaDraw.Of(setting, draws);
        double[] zone = data["zone"];
        double[] zoneMeans = ZoneMeans(data);
        Table table = data.Table.With(new Column("target", [.. zone.Select(z => zoneMeans[(int)z])]));
        EstimateSet fit = Fit(table, "y ~ x");
        EstimateSet Benchmarked(EstimateSet set, string? target) =>
            Benchmarker.Apply(set, new("w", "zone", new(Column: target)), new RunContext());

        // Direct estimates without a variance are the noisiest.
        static bool LacksVariance(int d) => d % 6 is 1 or 2;
        Table sparse = table
            .With(
                new Column("y", [.. data["y"].Select((y, d) => LacksVariance(d) ? data.Truth[d] + draws.Normal(9) : y)])
            )
            .With(new Column("y_var", [.. data["y_var"].Select((psi, d) => LacksVariance(d) ? double.NaN : psi)]));

        EstimateSet toSurvey = Benchmarked(fit, null);
        EstimateSet toTruth = Benchmarked(fit, "target");
        EstimateSet[] steps =
        [
            toSurvey,
            Bootstrapped(toSurvey, JointReplicates, run),
            Bootstrapped(Benchmarked(Fit(sparse, "y ~ x"), null), JointReplicates, run),
            toTruth,
            Bootstrapped(toTruth, JointReplicates, run),
        ];
        return [.. steps.Select(set => Hits.Of(set, data.Truth))];
    }

    public static Hits[] Joint(AreaDraw data, ModelOptions options, int run) =>
        Joint(Fit(data.Table, "y ~ x", options), data, run);

    /// <summary>The hits of sums, differences and ranks of a fit of these areas.</summary>
    public static Hits[] Joint(EstimateSet fit, AreaDraw data, int run)
    {
        SetCell[] rows = [.. fit.Rows];
        double[] truth = data.Truth;
        double mean = truth.Zip(data["w"], (value, w) => value * w).Sum() / data["w"].Sum();
        ReplicateOptions replicates = Replicates(JointReplicates, run);
        var context = new RunContext();
        EstimateSet Sums(string? group) => Aggregator.Run(rows, new(group, "w"), replicates, context)[0].Set;
        Hits Differences(ComparisonOptions against, double baseline, int first)
        {
            Comparison[] found = AreaComparer.Run(rows, against, replicates, context);
            bool Covers(int d) => found[d].Lower <= truth[d] - baseline && truth[d] - baseline <= found[d].Upper;
            return Hits.Of(fit, fit.Cells.Skip(first), Covers);
        }

        RankInterval?[] ranks = AreaRanker.Run(rows, isAscending: true, replicates, context);
        double[] sorted = [.. truth.Order()];
        bool HoldsRank(int d) => sorted[ranks[d]!.Best - 1] <= truth[d] && truth[d] <= sorted[ranks[d]!.Worst - 1];
        return
        [
            Hits.Of(Sums("zone"), ZoneMeans(data)),
            Hits.Of(Sums(null), [mean]),
            Differences(new(Reference: "A0"), truth[0], first: 1),
            Differences(new(Weight: "w"), mean, first: 0),
            Hits.Of(fit, fit.Cells, HoldsRank),
        ];
    }

    public static double[] ZoneMeans(AreaDraw data)
    {
        double[] weights = data["w"];
        return
        [
            .. Enumerable
                .Range(0, data.Truth.Length)
                .GroupBy(d => d % AreaDraw.Zones)
                .Select(zone => zone.Sum(d => weights[d] * data.Truth[d]) / zone.Sum(d => weights[d])),
        ];
    }
}
