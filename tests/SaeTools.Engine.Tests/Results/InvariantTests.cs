using System.Collections.Concurrent;
using SaeTools.Engine.Publishing;

namespace SaeTools.Engine.Tests;

/// <summary>What must hold of the later steps for every model of <see cref="EveryModel"/>.</summary>
public class InvariantTests
{
    private const int Draws = 200;

    /// <summary>The relative standard deviation of an RMSE from so many normal errors.</summary>
    private static readonly double MonteCarloError = 1 / Math.Sqrt(2 * Draws);

    private static readonly ConcurrentDictionary<(string, string), EstimateSet> Bootstraps = [];
    private static readonly ConcurrentDictionary<(string, string), EstimateSet> Sums = [];

    public static TheoryData<string> Models => [.. EveryModel.Names];

    public static IEnumerable<object[]> Steps =>
        from model in EveryModel.Names
        from benchmark in EveryModel.BenchmarkNames
        select new object[] { model, benchmark };

    [Theory, MemberData(nameof(Models))]
    public void The_sum_of_one_area_has_that_areas_error_and_interval(string model)
    {
        EstimateSet fit = EveryModel.Of(model);
        EstimateSet sums = EachAlone(model);
        Close(fit.Estimate, sums.Estimate, 1e-12);
        AgreeInEachTenth(fit, sums, Rmse, 0.15);
        AgreeInEachTenth(fit, sums, (set, cell) => set.Bound(cell, 1) - set.Estimate[cell], 0.15);
        AgreeInEachTenth(fit, sums, (set, cell) => set.Estimate[cell] - set.Bound(cell, -1), 0.15);
    }

    [Theory, MemberData(nameof(Models))]
    public void The_bootstrap_agrees_with_the_analytic_error_in_each_tenth(string model)
    {
        EstimateSet fit = EveryModel.Of(model);
        AgreeInEachTenth(fit, BootstrapOf(model), Rmse, 0.15);
    }

    [Theory, MemberData(nameof(Steps))]
    public void Two_seeds_agree_and_no_interval_leaves_the_range(string model, string benchmark)
    {
        EstimateSet set = EveryModel.Of(model, benchmark);
        EstimateSet first = BootstrapOf(model, benchmark);
        EstimateSet second = EachAlone(model, benchmark);

        // Errors with a kurtosis of 9 would double the Monte Carlo error, and two runs have √2 times that of one.
        double[] gaps = [.. set.Cells.Select(cell => Math.Log(Rmse(first, cell) / Rmse(second, cell)))];
        Assert.InRange(Math.Sqrt(gaps.Average(gap => gap * gap)), 0, 2 * Math.Sqrt(2) * MonteCarloError);
        Assert.InRange(gaps.Max(Math.Abs), 0, 10 * Math.Sqrt(2) * MonteCarloError);
        foreach (int cell in set.Cells)
        {
            double[] ends =
            [
                first.Bound(cell, -1),
                first.Bound(cell, 1),
                second.Bound(cell, -1),
                second.Bound(cell, 1),
            ];
            Assert.DoesNotContain(ends, end => !double.IsFinite(end) || set.ScaleOf(cell).IsOutside(end));
        }
    }

    [Theory, InlineData("log"), InlineData("logit")]
    public void An_area_that_is_clearly_below_another_cannot_rank_first(string model)
    {
        EstimateSet fit = EveryModel.Of(model);
        SetCell[] rows = [.. fit.Rows.Where(row => row.Cell < fit.Layout.Rows)];
        RankInterval?[] ranks = AreaRanker.Run(rows, isAscending: false, Replicates(400, 0), new RunContext());
        double highestLower = rows.Max(row => fit.Bound(row.Cell, -1));
        foreach ((SetCell row, RankInterval? rank) in rows.Zip(ranks))
        {
            Assert.InRange(rank!.Rank, rank.Best, rank.Worst);
            Assert.True(rank.Best > 1 || fit.Bound(row.Cell, 1) > highestLower, $"{row.Name} cannot be first.");
        }
    }

    private static double Rmse(EstimateSet set, int cell) => Math.Sqrt(set.Mse[cell]);

    private static EstimateSet BootstrapOf(string model, string benchmark = "none") =>
        Bootstraps.GetOrAdd((model, benchmark), _ => Bootstrapped(EveryModel.Of(model, benchmark), Draws, 0));

    /// <summary>Each area as a total of its own, from another seed than the bootstrap's.</summary>
    private static EstimateSet EachAlone(string model, string benchmark = "none") =>
        Sums.GetOrAdd((model, benchmark), _ =>
        {
            EstimateSet set = EveryModel.Of(model, benchmark);
            var options = new AggregateOptions(set.Input.Key.Name, null, AggregateStatistic.Total);
            return Aggregator.Run([.. set.Rows], options, Replicates(Draws, 1), new RunContext())[0].Set;
        });

    private static void AgreeInEachTenth(
        EstimateSet fit,
        EstimateSet other,
        Func<EstimateSet, int, double> figure,
        double tolerance
    )
    {
        for (int indicator = 0; indicator < fit.Layout.Indicators; indicator++)
        {
            IEnumerable<int> rising = fit.Layout.CellsOf(indicator).OrderBy(cell => fit.Estimate[cell]);
            foreach (int[] tenth in rising.Chunk((fit.Layout.Rows + 9) / 10))
            {
                double ratio = tenth.Sum(cell => figure(other, cell)) / tenth.Sum(cell => figure(fit, cell));
                Assert.InRange(ratio, 1 - tolerance, 1 + tolerance);
            }
        }
    }
}
