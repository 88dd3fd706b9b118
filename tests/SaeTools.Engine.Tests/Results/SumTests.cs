using MathNet.Numerics.LinearAlgebra;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

public class SumTests
{
    private static readonly AreaDraw Areas = AreaDraw.Of(new Setting(100, IsVarianceLarge: true), new Draws(1));
    private static readonly EstimateSet Linear = Fit(Areas.Table, "y ~ x");
    private static readonly ReplicateOptions Many = new(8_000);
    private static readonly ReplicateOptions Few = new(100);

    [Fact]
    public void A_sum_has_the_error_of_the_dense_covariance()
    {
        EstimateSet totals = Sum(Linear.Rows, "zone", Many, AggregateStatistic.Total);
        Matrix<double> errors = ErrorCovariance();
        double[] weights = Areas["w"];
        for (int zone = 0; zone < AreaDraw.Zones; zone++)
        {
            Vector<double> w = CreateVector.Dense(weights.Length, d => d % AreaDraw.Zones == zone ? weights[d] : 0);
            Close([w * CreateVector.Dense(Linear.Estimate)], [totals.Estimate[zone]], 1e-12);
            Close([w * errors * w], [totals.Mse[zone]], 0.06);
        }
    }

    [Fact]
    public void A_difference_has_the_error_of_the_dense_covariance()
    {
        const int Reference = 5;
        Matrix<double> m = ErrorCovariance();
        SetCell[] others = [.. Linear.Rows.Where(row => row.Cell != Reference)];
        Comparison[] found = AreaComparer.Run(others, new(Reference: "a5"), Many, new RunContext());
        Close(
            others.Select(row => row.Estimate - Linear.Estimate[Reference]),
            found.Select(one => one.Difference),
            1e-12
        );
        Close(
            others.Select(row => m[row.Cell, row.Cell] + m[Reference, Reference] - 2 * m[row.Cell, Reference]),
            found.Select(one => one.Mse),
            0.06
        );
    }

    [Fact]
    public void A_sum_that_was_benchmarked_to_a_given_target_has_that_value_and_no_error()
    {
        EstimateSet fit = Fit(Areas.Table, "y ~ x", new() { Transform = TransformKind.Log });
        EstimateSet mean = Sum(Benchmarker.Apply(fit, new("w", null, new(21.5)), new RunContext()).Rows, null, Few);
        Close([21.5, 21.5, 21.5], [mean.Estimate[0], mean.Bound(0, -1), mean.Bound(0, 1)], 1e-14);
        Assert.Equal(0, mean.Mse[0]);
    }

    [Fact]
    public void A_sum_of_sums_is_the_sum_of_their_areas()
    {
        EstimateSet direct = Sum(Linear.Rows, null, Few);
        EstimateSet nested = Sum(Sum(Linear.Rows, "zone", Few).Rows, null, Few);
        Close(
            [direct.Estimate[0], direct.Mse[0], direct.Bound(0, 1)],
            [nested.Estimate[0], nested.Mse[0], nested.Bound(0, 1)],
            1e-10
        );
    }

    [Fact]
    public void Areas_compare_with_their_own_sum_as_with_the_mean()
    {
        SetCell all = Sum(Linear.Rows, null, Few).Rows.Single();
        Comparison[] withMean = AreaComparer.Run([.. Linear.Rows], new(Weight: "w"), Few, new RunContext());
        Comparison[] withSum = AreaComparer.Run([.. Linear.Rows, all], new(Reference: "All"), Few, new RunContext());
        Close(withMean.Select(one => one.Lower), withSum[..^1].Select(one => one.Lower), 1e-9);
    }

    [Fact]
    public void A_group_with_a_gap_gets_no_estimate()
    {
        EstimateSet fit = Fit(Areas.Table.With(new Column("x", [double.NaN, .. Areas["x"][1..]])), "y ~ x");
        var context = new RunContext();
        EstimateSet sums = Aggregator.Run([.. fit.Rows], new("zone", "w"), Few, context)[0].Set;
        Assert.Equal([true, false, false, false, false], sums.Cells.Select(cell => double.IsNaN(sums.Bound(cell, 1))));
        Assert.Contains("Their groups get none: '0'", context.Warnings(), StringComparison.Ordinal);
        Assert.Null(AreaRanker.Run([.. fit.Rows], false, Few, context)[0]);
        Assert.Null(AreaComparer.Run([.. fit.Rows], new(), Few, context)[0].Verdict);
    }

    [Fact]
    public void Several_fits_are_independent_and_the_same_area_twice_is_refused()
    {
        EstimateSet twin = Fit(Areas.Table.With(Column.Of("Area", Linear.Cells.Select(d => $"B{d}"))), "y ~ x");
        var context = new RunContext();
        EstimateSet both = Aggregator.Run([.. Linear.Rows, .. twin.Rows], new(null, "w"), Many, context)[0].Set;
        Close([Sum(Linear.Rows, null, Many).Mse[0] / 2], both.Mse, 0.06);
        Assert.Contains("independent", context.Warnings(), StringComparison.Ordinal);
        Refuses(ErrorId.DuplicateArea, "'A0'", () =>
            Sum([.. Linear.Rows, .. Fit(Areas.Table, "y ~ 1").Rows], null, Few)
        );
    }

    [Theory, InlineData(TransformKind.None), InlineData(TransformKind.Log)]
    public void An_estimate_is_higher_than_its_lower_end_with_the_promised_probability(TransformKind transform)
    {
        SetCell row = Fit(Areas.Table, "y ~ x", new() { Transform = transform }).Rows.First();
        Comparison Against(double value) => AreaComparer.Run([row], new(Value: value), Few, new RunContext())[0];
        double lower = row.Set.Bound(0, -1);
        Assert.Equal(0.975, Against(lower).ProbabilityHigher, 1e-9);
        Assert.Equal(
            [Verdict.Higher, Verdict.Unclear, Verdict.Lower],
            new[] { lower - 0.01, lower + 0.01, 99 }.Select(value => Against(value).Verdict)
        );
        Assert.Equal(1, Against(-5).ProbabilityHigher, 1e-9);
    }

    [Fact]
    public void Ranks_follow_the_estimates_whatever_the_threads()
    {
        RankInterval?[] Ranks(bool isAscending, int threads) =>
            AreaRanker.Run([.. Linear.Rows], isAscending, Few with { Threads = threads }, new RunContext());
        RankInterval?[] falling = Ranks(false, 1);
        int last = falling.Length + 1;
        Assert.Equal(
            Linear.Estimate.Select(own => 1 + Linear.Estimate.Count(other => other > own)),
            falling.Select(rank => rank!.Rank)
        );
        Assert.Equal(falling, Ranks(false, 3));
        Assert.Equal(
            falling.Select(rank => new RankInterval(last - rank!.Rank, last - rank.Worst, last - rank.Best)),
            Ranks(true, 2)
        );
    }

    [Fact]
    public void The_sorter_ranks_skewed_and_tied_values() => ForAll(100, draws =>
        {
            double[] values = draws.Uniforms(1 + draws.Below(200)).Map(u => Math.Round(Math.Exp(draws.Normal(9)), 1));
            int[] ranks = new int[values.Length];
            new RankSorter(values.Length).Rank(values, ranks);
            Assert.Equal(values.Select(own => 1 + values.Count(other => other < own)), ranks);
        });

    [Fact]
    public void The_lowest_values_give_an_order_statistic() => ForAll(50, draws =>
        {
            int kept = 1 + draws.Below(20);
            int[] values = [.. draws.Uniforms(100, 0, 50).Select(value => (int)value)];
            var lowest = new LowestValues(1, kept);
            Array.ForEach(values, value => lowest.Offer([value], 1));
            Assert.Equal(values.Order().ElementAt(kept - 1), lowest.Highest[0]);
        });

    /// <summary>A small variance is covered more often, since so few areas cannot rule out a larger one.</summary>
    [Theory, InlineData(false, 0.998), InlineData(true, 0.985)]
    public void Joint_intervals_cover_with_thirty_areas(bool isVarianceLarge, double most)
    {
        Hits[] steps = Coverage.Measure(new Setting(30, isVarianceLarge), 120, (setting, draws, run) =>
            SumCoverageStudy.Joint(AreaDraw.Of(setting, draws), new(), run)
        );
        Assert.All(steps, hits => Assert.InRange(hits.OwnShare, 0.93, most));
    }

    private static EstimateSet Sum(
        IEnumerable<SetCell> rows,
        string? group,
        ReplicateOptions replicates,
        AggregateStatistic statistic = AggregateStatistic.Mean
    ) => Aggregator.Run([.. rows], new(group, "w", statistic), replicates, new RunContext())[0].Set;

    /// <summary>diag((1−γ)s) + (1−γ)XQX'(1−γ), at the fitted variance.</summary>
    private static Matrix<double> ErrorCovariance()
    {
        double s = Linear.Parameters()[^1];
        double[] weights = [.. Areas["y_var"].Select((psi, d) => Setting.IsSampled(d) ? 1 / (s + psi) : 0)];
        Matrix<double> x = CreateMatrix.DenseOfColumnArrays(weights.Map(_ => 1), Areas["x"]);
        Matrix<double> q = (x.Transpose() * CreateMatrix.DenseOfDiagonalArray(weights) * x).Inverse();
        Matrix<double> rest = CreateMatrix.DenseOfDiagonalArray(weights.Map(w => 1 - s * w));
        return s * rest + rest * x * q * x.Transpose() * rest;
    }
}
