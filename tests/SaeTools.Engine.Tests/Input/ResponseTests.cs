namespace SaeTools.Engine.Tests;

public class ResponseTests
{
    private const double Z = 1.959963984540054;

    private static readonly double[] Shares = [0.12, 0.31, 0.24, 0.45, 0.18, 0.37, 0.29, 0.22];

    private static readonly ModelOptions ByLimits = new()
    {
        Uncertainty = new(UncertaintyKind.LowerLimit, ["low"], ["high"]),
    };

    [Fact]
    public void A_heading_with_a_space_names_the_standard_error() =>
        Assert.Equal(
            Fit(TableOf(("y", Shares), ("y_se", Shares.Map(p => p / 4))), "y ~ 1").Mse,
            Fit(TableOf(("y", Shares), ("Y SE", Shares.Map(p => p / 4))), "y ~ 1").Mse
        );

    [Fact]
    public void A_round_off_variance_is_0_in_a_fit_and_in_the_smoother()
    {
        double[] sizes = [5, 9, 14, 20, 31, 40, 52, 66];
        Table With(double first) =>
            TableOf(("y", Shares), ("n", sizes), ("y_var", [first, .. sizes[1..].Map(n => 0.2 / n)]));
        double[] Smooth(Table table) =>
            VarianceSmoother
                .Smooth(table, Formula.Parse("y_var ~ log(n)"), null, new RunContext())
                .Numbers("y_var_smooth");

        Assert.Equal(Fit(With(0), "y ~ 1").Mse, Fit(With(1e-17), "y ~ 1").Mse);
        Assert.Equal(Fit(With(0), "y ~ 1").Mse, Fit(With(1e-300), "y ~ 1").Mse);
        Close(sizes.Map(n => 0.2 / n), Smooth(With(1e-17)), 1e-12);
    }

    [Theory]
    [InlineData(null, true)]
    [InlineData(false, false)]
    public void A_census_margin_of_0_is_exact_unless_told_otherwise(bool? told, bool isExact)
    {
        Table table = TableOf(("B1_001E", Shares), ("B1_001M", [0, .. Shares[1..].Map(y => y / 3)]));
        Table smoothed = VarianceSmoother.Smooth(table, Formula.Parse("B1_001M ~ 1"), null, new RunContext());
        ModelOptions options = new() { ZeroVarianceIsExact = told };
        ModelOptions bySmooth = options with { Uncertainty = new(UncertaintyKind.MarginOfError, ["B1_001M_smooth"]) };
        EstimateSet[] fits = [Fit(table, "B1_001E ~ 1", options), Fit(smoothed, "B1_001E ~ 1", bySmooth)];
        foreach (EstimateSet fit in fits)
        {
            Assert.Equal(isExact, fit.Estimate[0] == Shares[0]);
            Assert.Equal(isExact, fit.Bound(0, 1) == fit.Bound(0, -1));
        }
    }

    [Theory]
    [InlineData(TransformKind.Arcsin, 0.12, true)]
    [InlineData(TransformKind.Logit, 0, false)]
    [InlineData(TransformKind.Log, 0, false)]
    public void An_exact_area_never_moves(TransformKind transform, double share, bool bySampleSize)
    {
        Table table = TableOf(
            ("y", [share, .. Shares[1..]]),
            ("y_var", [0, .. Shares[1..].Map(y => y / 90)]),
            ("n", Shares.Map(_ => 60))
        );
        ModelOptions options = new()
        {
            Transform = transform,
            SampleSize = bySampleSize ? ["n"] : null,
            ZeroVarianceIsExact = true,
        };
        EstimateSet fit = Bootstrapped(Fit(table, "y ~ 1", options), 20, 0);
        Assert.Equal([share, share, share, 0], [fit.Estimate[0], fit.Bound(0, -1), fit.Bound(0, 1), fit.Mse[0]]);
    }

    [Fact]
    public void Limits_give_the_variance_on_the_scale_of_the_model()
    {
        Table table = TableOf(
            ("y", Shares),
            ("low", Shares.Map(y => y * Math.Exp(-Z * 0.3))),
            ("high", Shares.Map(y => y * Math.Exp(Z * 0.3))),
            ("y_se", Shares.Map(y => 0.3 * y))
        );
        EstimateSet fit = Fit(table, "y ~ 1", ByLimits with { Transform = TransformKind.Log });
        Close(Fit(table, "y ~ 1", new() { Transform = TransformKind.Log }).Estimate, fit.Estimate, 1e-9);
        Close(Shares.Map(y => Math.Pow(y * Math.Sinh(Z * 0.3) / Z, 2)), fit.DirectVariance, 1e-9);
    }

    [Fact]
    public void Limits_that_do_not_belong_to_the_estimate_are_named()
    {
        Table Limited(double low, double high) =>
            TableOf(("y", Shares), ("low", Shares.Map(y => low * y)), ("high", Shares.Map(y => high * y)));
        Refuses(ErrorId.NegativeVariance, "swap", () => Fit(Limited(1.1, 0.9), "y ~ 1", ByLimits));
        Assert.Contains("estimate outside", WarningsOf(Limited(90, 110), "y ~ 1", ByLimits), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(12, true)]
    [InlineData(200, false)]
    public void A_logit_of_few_cases_points_to_the_binomial_model(int size, bool warns)
    {
        Table table = TableOf(("y", Shares), ("y_var", Shares.Map(y => y * (1 - y) / size)));
        string warnings = WarningsOf(table, "y ~ 1", new() { Transform = TransformKind.Logit });
        Assert.Equal(warns, warnings.Contains("few cases", StringComparison.Ordinal));
    }

    [Fact]
    public void A_monotone_curve_warns_beyond_its_data()
    {
        Table table = TableOf(
            ("x", [1, 2, 3, 4, 5, 6, 7, 8]),
            ("y", [.. Shares[..^1], double.NaN]),
            ("y_var", Shares.Map(_ => 0.01))
        );
        Assert.Contains("observed range", WarningsOf(table, "y ~ mono(x)", new()), StringComparison.Ordinal);
    }

    private static string WarningsOf(Table table, string formula, ModelOptions options)
    {
        var context = new RunContext();
        UnivariateEstimator.FayHerriot(table, Formula.Parse(formula), options, context);
        return context.Warnings();
    }
}
