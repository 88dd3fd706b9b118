using MathNet.Numerics.Distributions;
using SaeTools.Engine.Publishing;

namespace SaeTools.Engine.Tests;

public class BenchmarkTests
{
    private static readonly Table Districts = Load("districts.csv");
    private static readonly AreaDraw Areas = AreaDraw.Of(new Setting(30, IsVarianceLarge: true), new Draws(1));

    [
        Theory,
        InlineData(BenchmarkMethod.Ratio),
        InlineData(BenchmarkMethod.Difference),
        InlineData(BenchmarkMethod.MseWeighted)
    ]
    public void Benchmarked_groups_meet_their_targets(BenchmarkMethod method)
    {
        EstimateSet fit = Fit(Districts, "income ~ education", new() { Transform = TransformKind.Log });
        ILookup<string, int> regions = fit.Cells.ToLookup(d => Districts.Require("region").Text(d)!);
        Dictionary<string, double> targets = regions.ToDictionary(
            region => region.Key,
            region => 40_000.0 + 300 * region.Key.Length
        );
        double[] sizes = Districts.Numbers("households");
        EstimateSet set = Benchmarker.Apply(
            fit,
            new("households", "region", new(ByGroup: targets), method),
            new RunContext()
        );

        Close(
            targets.Values,
            regions.Select(region => region.Sum(d => sizes[d] * set.Estimate[d]) / region.Sum(d => sizes[d])),
            1e-12
        );
        Close(fit.Cells.Select(d => fit.Mse[d] + Math.Pow(set.Estimate[d] - fit.Estimate[d], 2)), set.Mse, 1e-12);
    }

    [Fact]
    public void The_bootstrap_repeats_the_benchmark()
    {
        // A group of one area is benchmarked to its own direct estimate, whose MSE is the sampling variance.
        Problem p = Problem.Draw(new Draws(1), 30, variance: 1);
        EstimateSet fit = Fit(p.Table, "y ~ x");
        EstimateSet set = Benchmarker.Apply(
            fit,
            new(null, "Area", new(), BenchmarkMethod.Difference),
            new RunContext()
        );
        Close(p.Y, set.Estimate, 1e-12);
        Close(p.V, Bootstrapped(set, 10_000, 0).Mse, 0.05);
    }

    [Fact]
    public void After_a_bootstrap_a_far_move_still_has_an_interval_that_holds_the_model()
    {
        EstimateSet fit = Fit(Areas.Table, "y ~ x");
        EstimateSet moved = Benchmarker.Apply(fit, new("w", null, new(Number: 26)), new RunContext());
        EstimateSet set = Bootstrapped(moved, 100, 0);

        double Held(int d)
        {
            var model = new Normal(fit.Estimate[d], Math.Sqrt(fit.Mse[d]));
            return model.CumulativeDistribution(set.Bound(d, 1)) - model.CumulativeDistribution(set.Bound(d, -1));
        }
        Close(fit.Cells.Select(_ => 0.95), fit.Cells.Select(Held), 1e-8);
    }

    [Fact]
    public void One_target_serves_the_rows_of_several_fits_together()
    {
        EstimateSet[] fits = [FitOf("North", 1, 10), FitOf("South", 2, 30)];
        SetCell[] rows = [.. fits.SelectMany(fit => fit.Rows)];
        double mean = rows.Average(row => row.Estimate);
        Dictionary<EstimateSet, EstimateSet> moved = Benchmarker.Apply(rows, To(1.1 * mean), new RunContext());

        Close(rows.Select(row => 1.1 * row.Estimate), rows.Select(row => moved[row.Set].Estimate[row.Cell]), 1e-12);
        Refuses(ErrorId.InvalidArgument, "before the benchmark", () => Bootstrapped(moved[fits[0]], 20, 0));
    }

    [Fact]
    public void Fits_of_the_same_areas_each_meet_the_target()
    {
        EstimateSet[] fits = [FitOf("A", 1, 10), FitOf("A", 2, 30)];
        var context = new RunContext();
        Dictionary<EstimateSet, EstimateSet> moved = Benchmarker.Apply(
            [.. fits.SelectMany(fit => fit.Rows)],
            To(20),
            context
        );

        Close([20, 20], fits.Select(fit => moved[fit].Estimate.Average()), 1e-12);
        Assert.Contains("on its own", context.Warnings(), StringComparison.Ordinal);
        Assert.All(Bootstrapped(moved[fits[0]], 20, 0).Mse, mse => Assert.True(mse > 0));
    }

    [Fact]
    public void Two_steps_add_the_error_of_one()
    {
        EstimateSet fit = Fit(Areas.Table, "y ~ x");
        EstimateSet once = Apply(fit, To(23));
        foreach (EstimateSet halfway in new[] { Apply(fit, To(22)), Bootstrapped(Apply(fit, To(22)), 20, 0) })
        {
            EstimateSet twice = Apply(halfway, To(23));
            Close(once.Mse, twice.Mse, 1e-10);
            Close(once.Cells.Select(once.IntervalVariance), twice.Cells.Select(twice.IntervalVariance), 1e-10);
            Assert.Equal(once.MseMethod, twice.MseMethod);
        }
    }

    [
        Theory,
        InlineData(BenchmarkMethod.Ratio),
        InlineData(BenchmarkMethod.Difference),
        InlineData(BenchmarkMethod.MseWeighted)
    ]
    public void An_exact_area_stays_and_the_others_close_the_gap(BenchmarkMethod method)
    {
        Table table = Areas.Table.With(new Column("y_var", [0, .. Areas["y_var"][1..]]));
        EstimateSet fit = Fit(table, "y ~ x", new() { ZeroVarianceIsExact = true });
        EstimateSet set = Bootstrapped(Apply(fit, To(23) with { Method = method }), 20, 0);

        Assert.Equal([Areas["y"][0], 0, 0], [set.Estimate[0], set.Mse[0], set.IntervalVariance(0)]);
        Assert.Equal(23, set.Estimate.Average(), 1e-10);
        Refuses(ErrorId.InvalidArgument, "are exact", () =>
            Benchmarker.Apply([new(fit, 0)], To(23) with { Method = method }, new RunContext())
        );
    }

    [Fact]
    public void A_direct_estimate_without_a_variance_brings_its_error_into_the_target()
    {
        // In a group of one, the benchmark is the direct estimate, which here lies 6 from its truth.
        Table table = Areas
            .Table.With(new Column("y", [Areas.Truth[0] + 6, .. Areas["y"][1..]]))
            .With(new Column("y_var", [double.NaN, .. Areas["y_var"][1..]]));
        EstimateSet fit = Fit(table, "y ~ x");
        EstimateSet set = Benchmarker.Apply([new(fit, 0)], new(null, null, new()), new RunContext())[fit];
        double excess = Math.Pow(fit.Direct[0] - fit.Estimate[0], 2) - fit.Mse[0];
        Close([excess], [Bootstrapped(set, 4_000, 0).Mse[0]], 0.07);
    }

    [Theory, InlineData(1, "below 0"), InlineData(0.04, "outside [0, 1]")]
    public void An_estimate_that_is_pushed_out_of_range_gets_a_warning(double unit, string warning)
    {
        Table table = Areas
            .Table.With(new Column("y", Areas["y"].Map(y => unit * (y - 5))))
            .With(new Column("y_var", Areas["y_var"].Map(v => unit * unit * v)));
        var context = new RunContext();
        Benchmarker.Apply(Fit(table, "y ~ x"), To(0.01) with { Method = BenchmarkMethod.Difference }, context);
        Assert.Contains(warning, context.Warnings(), StringComparison.Ordinal);
    }

    private static BenchmarkOptions To(double target) => new(null, null, new(target));

    private static EstimateSet Apply(EstimateSet set, BenchmarkOptions options) =>
        Benchmarker.Apply(set, options, new RunContext());

    private static EstimateSet FitOf(string region, int seed, double level)
    {
        AreaDraw data = AreaDraw.Of(new Setting(15, IsVarianceLarge: true), new Draws(seed), _ => level - 20);
        return Fit(data.Table.With(Column.Of("Area", data.Truth.Select((_, d) => $"{region}{d}"))), "y ~ 1");
    }
}
