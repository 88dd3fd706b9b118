using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

/// <summary>Benchmarks of 60 areas by their five zones, and then by three bands that cut across the zones.</summary>
public class RakingTests
{
    private static readonly AreaDraw Areas = AreaDraw.Of(new Setting(50, IsVarianceLarge: true), new Draws(1));
    private static readonly ReplicateOptions Few = new(50);

    private static readonly Table Data = WithTrueMeans(
        WithTrueMeans(Areas.Table.With(new Column("band", Areas["x"].Map(x => Math.Floor(3 * x)))), "zone"),
        "band"
    );

    private static readonly EstimateSet Linear = Fit(Data, "y ~ 1");

    [
        Theory,
        InlineData(BenchmarkMethod.Ratio, BenchmarkMethod.Ratio),
        InlineData(BenchmarkMethod.Difference, BenchmarkMethod.Difference),
        InlineData(BenchmarkMethod.MseWeighted, BenchmarkMethod.MseWeighted),
        InlineData(BenchmarkMethod.Ratio, BenchmarkMethod.MseWeighted)
    ]
    public void Both_margins_are_met_in_the_estimates_and_in_every_replicate(BenchmarkMethod one, BenchmarkMethod two)
    {
        var context = new RunContext();
        EstimateSet byZone = Benchmarker.Apply(Linear, To("zone") with { Method = one }, context);
        EstimateSet raked = Benchmarker.Apply(byZone, To("band") with { Method = two, KeepEarlier = true }, context);
        Assert.Empty(context.Warnings());
        foreach (string margin in new[] { "zone", "band" })
        {
            EstimateSet sums = Sum(raked, margin, Few);
            Close(sums.Input.Numbers($"true_{margin}", context), sums.Estimate, 1e-12);
            Assert.All(sums.Mse, mse => Assert.Equal(0, mse));
        }
    }

    [Fact]
    public void Ratios_keep_the_cross_product_ratios_as_proportional_fitting_does()
    {
        EstimateSet raked = Apply(Apply(Linear, To("zone")), To("band") with { KeepEarlier = true });
        double[] bands = Data.Numbers("band");
        double Factor(int zone, int band)
        {
            int cell = Linear.Cells.First(d => d % AreaDraw.Zones == zone && bands[d] == band);
            return raked.Estimate[cell] / Linear.Estimate[cell];
        }
        Assert.Equal(Factor(0, 0) * Factor(1, 1), Factor(0, 1) * Factor(1, 0), 1e-12);
    }

    [Fact]
    public void An_exact_margin_stays_exact_beside_one_with_errors()
    {
        BenchmarkOptions bands = To("band") with { KeepEarlier = true };
        bands = bands with { Targets = bands.Targets with { StandardErrors = new(0.3) } };
        EstimateSet raked = Apply(Apply(Linear, To("zone")), bands);

        Assert.All(Sum(raked, "zone", Few).Mse, mse => Assert.Equal(0, mse));
        // The zones fix the whole, which takes a third of three equal bands' variance away.
        Assert.All(Sum(raked, "band", new(1_000)).Mse, mse => Assert.InRange(mse / (0.09 * 2 / 3), 0.7, 1.3));
    }

    [Fact]
    public void A_step_that_breaks_an_earlier_one_warns_once()
    {
        var context = new RunContext();
        EstimateSet broken = Benchmarker.Apply(Apply(Linear, To("zone")), To("band"), context);
        Assert.Contains("Add -KeepEarlier", context.Warnings(), StringComparison.Ordinal);
        Benchmarker.Apply(broken, To("band") with { Method = BenchmarkMethod.Difference }, context);
        Assert.Empty(context.Warnings());
    }

    [Fact]
    public void Margins_that_disagree_about_the_whole_are_refused() =>
        Refuses(ErrorId.InvalidArgument, "contradict", () =>
            Apply(Apply(Linear, To("zone")), new("w", "band", new(25)) { KeepEarlier = true })
        );

    [Fact]
    public void Margins_that_only_an_estimate_of_0_could_meet_do_not_converge()
    {
        // Zone 0 lies in band 0 and makes up its whole total, which leaves nothing for the band's other areas.
        double[] bands = [.. Linear.Cells.Select(d => d % AreaDraw.Zones == 0 || d == 1 ? 0.0 : 1)];
        EstimateSet byZone = Apply(Fit(Data.With(new Column("band", bands)), "y ~ 1"), Totals("zone", new(250)));
        BenchmarkOptions options = Totals(
            "band",
            new(ByGroup: new Dictionary<string, double> { ["0"] = 250, ["1"] = 1_000 })
        );
        Refuses(ErrorId.NotConverged, "did not converge", () => Apply(byZone, options with { KeepEarlier = true }));
    }

    [Fact]
    public void Indicators_that_are_categories_sum_to_1_in_each_area_and_keep_their_means()
    {
        AreaDraw other = AreaDraw.Of(new Setting(50, IsVarianceLarge: true), new Draws(2));
        Table table = Areas
            .On(TransformKind.Logit, 0.3, 0.2)
            .Table.With(other.On(TransformKind.Logit, 0.7, 0.2).Table.Require("y").Renamed("z"))
            .With(other.On(TransformKind.Logit, 0.7, 0.2).Table.Require("y_var").Renamed("z_var"));
        EstimateSet fit = FitPair(table, "y ~ x", "z ~ 1", new() { Transform = TransformKind.Logit });
        EstimateSet national = Apply(fit, new("w", null, new(Table: Read("Area,y,z\nAll,0.35,0.65\n"))));
        EstimateSet raked = Apply(national, Totals("Area", new(1)) with { KeepEarlier = true });

        int areas = fit.Layout.Rows;
        Assert.All(raked.Estimate[..areas].Zip(raked.Estimate[areas..]), both =>
            Assert.Equal(1, both.First + both.Second, 1e-12)
        );
        Close([0.35, 0.65], Sum(raked, null, Few).Estimate, 1e-12);
    }

    private static BenchmarkOptions To(string margin) => new("w", margin, new(Column: $"true_{margin}"));

    private static BenchmarkOptions Totals(string group, BenchmarkTargets targets) =>
        new(null, group, targets) { Statistic = AggregateStatistic.Total };

    private static EstimateSet Apply(EstimateSet set, BenchmarkOptions options) =>
        Benchmarker.Apply(set, options, new RunContext());

    private static EstimateSet Sum(EstimateSet set, string? group, ReplicateOptions replicates) =>
        Aggregator.Run([.. set.Rows], new(group, "w"), replicates, new RunContext())[0].Set;

    private static Table WithTrueMeans(Table table, string margin)
    {
        double[] labels = table.Numbers(margin);
        double[] weights = Areas["w"];
        double Mean(double label)
        {
            int[] members = [.. Enumerable.Range(0, labels.Length).Where(d => labels[d] == label)];
            return members.Sum(d => weights[d] * Areas.Truth[d]) / members.Sum(d => weights[d]);
        }
        return table.With(new Column($"true_{margin}", labels.Map(Mean)));
    }
}
