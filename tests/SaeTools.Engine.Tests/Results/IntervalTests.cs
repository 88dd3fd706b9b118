using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Tests;

public class IntervalTests
{
    private static readonly Setting FewAreas = new(15, IsVarianceLarge: false);

    [
        Theory,
        InlineData("linear"),
        InlineData("variants"),
        InlineData("spline"),
        InlineData("monotone"),
        InlineData("log")
    ]
    public void Intervals_cover_with_few_areas(string model)
    {
        Coverage.Trial trial = model switch
        {
            "linear" => AreaCoverageStudy.Linear,
            "variants" => AreaCoverageStudy.Variants,
            "spline" => AreaCoverageStudy.Spline,
            "monotone" => AreaCoverageStudy.Monotone,
            _ => AreaCoverageStudy.Transformed(TransformKind.Log, 100, 0.2),
        };
        foreach (Hits hits in Coverage.Measure(new Setting(15, IsVarianceLarge: true), 200, trial))
        {
            Assert.InRange(hits.OwnShare, 0.93, 0.98);
            Assert.InRange(hits.PredictedShare, 0.93, 0.995);
        }
    }

    [Theory, InlineData("Log"), InlineData("Logit")]
    public void Every_step_covers_in_each_third_of_a_curved_scale(string scale)
    {
        // The last step has one sum in each third of a run, which is too few to judge here.
        Hits[][] steps = CurvedCoverageStudy.MeasureByThirds(CurvedCoverageStudy.Scales[scale], runs: 25)[..^1];
        Assert.All(steps.SelectMany(thirds => thirds), hits => Assert.InRange(hits.Share, 0.92, 0.985));
    }

    [Fact]
    public void A_well_known_variance_hardly_widens_an_interval()
    {
        EstimateSet fit = Fit(AreaDraw.Of(new Setting(500, IsVarianceLarge: true), new Draws(1)).Table, "y ~ x");
        Assert.All(fit.Cells, cell => Assert.InRange(Math.Sqrt(fit.IntervalVariance(cell) / fit.Mse[cell]), 1, 1.02));
    }

    [Fact]
    public void A_bootstrap_at_a_variance_of_0_warns_and_keeps_the_intervals_wide()
    {
        EstimateSet fit = Fit(TooTidy(), "y ~ x");
        var context = new RunContext();
        EstimateSet bootstrapped = Bootstrap.Run(fit, null, Replicates(200, 0), context);
        Assert.True(fit.Origin.Summary.OnBoundary);
        Assert.Contains("understates", context.Warnings(), StringComparison.Ordinal);
        Assert.All(fit.Cells, cell =>
            Assert.True(bootstrapped.IntervalVariance(cell) >= fit.ExpectedSquaredError![cell])
        );
    }

    [Fact]
    public void Reliability_rests_on_the_interval_and_not_on_the_mse()
    {
        EstimateSet plain = Bootstrapped(Fit(TooTidy(), "y ~ x"), 200, 0);
        const int Unsampled = 5;
        double limit = 1.01 * plain.Cv(Unsampled);
        ModelOptions options = new() { Rows = new() { CvLimits = [limit, 1] } };
        Assert.Equal("Caution", Bootstrapped(Fit(TooTidy(), "y ~ x", options), 200, 0).Reliability(Unsampled));
    }

    [Fact]
    public void An_exact_area_leaves_the_others_their_g3()
    {
        Table tidy = TooTidy();
        Table table = tidy.With(new Column("y", [20, .. tidy.Numbers("y")[1..]]));
        EstimateSet exact = Fit(WithVariance(table, 0, 0), "y ~ 1", new() { ZeroVarianceIsExact = true });
        double[] psi = table.Numbers("y_var");
        double varianceOfEstimator = 2 / psi.Where((_, d) => d > 0 && Setting.IsSampled(d)).Sum(v => 1 / (v * v));
        Assert.Equal(0, exact.Parameters()[^1]);
        Assert.Equal(2 * varianceOfEstimator / psi[1], exact.Mse[1], 1e-6);
    }

    [Theory, InlineData(3), InlineData(6)]
    public void Too_few_areas_to_spare_give_a_warning_and_finite_intervals(int areas)
    {
        var draws = new Draws(areas);
        Table table = TableOf(
            ("x", draws.Uniforms(areas)),
            ("y", draws.Uniforms(areas, 0, 5)),
            ("y_var", draws.Uniforms(areas, 0.5, 1))
        );
        var context = new RunContext();
        EstimateSet fit = UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ x"), new(), context);
        Assert.Contains("to spare", context.Warnings(), StringComparison.Ordinal);
        Assert.All(fit.Cells, cell => Assert.InRange(fit.IntervalVariance(cell), fit.Mse[cell], 100));
    }

    private static Table WithVariance(Table table, int row, double variance)
    {
        double[] psi = table.Numbers("y_var");
        psi[row] = variance;
        return table.With(new Column("y_var", psi));
    }

    /// <summary>Direct estimates that vary less than their sampling variances say.</summary>
    private static Table TooTidy()
    {
        AreaDraw data = AreaDraw.Of(FewAreas, new Draws(1), _ => 0);
        return data.Table.With(new Column("y", data["y"].Map(y => 20 + (y - 20) / 2)));
    }
}
