using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;

namespace SaeTools.Engine.Tests;

/// <summary>What a fit notices by itself. Each warning's mend must work on the same data.</summary>
public class MisfitTests
{
    private static readonly ModelOptions ByYear = new() { Period = "year" };

    [Theory, InlineData("Linear"), InlineData("Linear, no area variance"), InlineData("Log, CVs of 20%")]
    public void A_correct_model_warns_in_under_one_run_of_a_hundred(string model) =>
        Assert.InRange(MisfitStudy.Warnings(MisfitStudy.Correct[model], 50, 400).Count(run => run.Length > 0), 0, 3);

    [Fact]
    public void A_fall_in_all_areas_is_noticed_until_it_has_a_term()
    {
        Table table = MisfitStudy.Years(100, shock: -1, new Draws(1));
        (EstimateSet before, string warning) = Warned(table, "y ~ x + year", ByYear);
        (EstimateSet after, string left) = Warned(table, "y ~ x + year + (1 | year)", ByYear);

        Assert.Matches(@"In 3 .* below .* add \(1 \| year\)", warning);
        Assert.DoesNotContain("all together", left, StringComparison.Ordinal);
        double[] years = table.Numbers("year");
        double Mean(EstimateSet set, int year) => set.Cells.Where(d => years[d] == year).Average(d => set.Estimate[d]);
        Assert.InRange(Mean(before, 3) - Mean(before, 2), -0.5, 0);
        Assert.InRange(Mean(after, 3) - Mean(after, 2), -1.3, -0.7);
        Assert.Equal(CheckStatus.Warn, Checks(before)["PeriodShock"].Status);
    }

    [Fact]
    public void Rare_shares_on_the_arcsine_scale_are_sent_to_the_binomial_model()
    {
        Table table = MisfitStudy.Shares(400, typical: 0.05, new Draws(1));
        var options = new ModelOptions { Transform = TransformKind.Arcsin, SampleSize = ["n"] };
        (EstimateSet before, string warning) = Warned(table, "y ~ x", options);
        EstimateSet after = Fit(table, "y ~ x", options with { Transform = default, Family = Family.Binomial });

        Assert.Contains("too low: use -Family Binomial in place of -Transform", warning, StringComparison.Ordinal);
        Assert.Equal(OverDirect(before), Checks(before)["SumBias"].Statistic, 1e-12);
        Assert.InRange(OverDirect(before), 0.75, 0.92);
        Assert.InRange(OverDirect(after), 0.97, 1.03);
    }

    [Fact]
    public void Skewed_amounts_with_their_own_variances_are_sent_to_the_gamma_model()
    {
        Table table = SkewedDraw.Of(200, areaVariance: 0.04, new Draws(1)).Table;
        (EstimateSet before, string warning) = Warned(table, "y ~ x", new());
        (EstimateSet after, string left) = Warned(table, "y ~ x", new() { Family = Family.Gamma });

        Assert.Contains("too low: use -Family Gamma, or smooth", warning, StringComparison.Ordinal);
        Assert.Empty(left);
        Assert.InRange(OverDirect(before), 0.9, 0.97);
        Assert.InRange(OverDirect(after), 0.98, 1.02);
    }

    [Fact]
    public void A_bias_that_only_a_sum_feels_is_warned_of_there()
    {
        Table table = SkewedDraw.Of(600, areaVariance: 0.04, new Draws(1)).Table;
        (EstimateSet fit, string ofFit) = Warned(table, "y ~ x", new() { Transform = TransformKind.Log });
        string OfSum(EstimateSet set)
        {
            var context = new RunContext();
            Aggregator.Run([.. set.Rows], new(null, "y_n"), Replicates(50, 0), context);
            return context.Warnings();
        }

        Assert.Empty(ofFit);
        Assert.Contains("may miss: use -Family Gamma in place of -Transform", OfSum(fit), StringComparison.Ordinal);
        Assert.Empty(OfSum(Fit(table, "y ~ x", new() { Family = Family.Gamma })));
        Assert.Empty(OfSum(Benchmarker.Apply(fit, new("y_n", null, new()), new RunContext())));
    }

    [Fact]
    public void Small_areas_that_vary_more_are_sent_to_the_automatic_model()
    {
        Table table = MisfitStudy.BySize(300, new Draws(1), psi => 2 * psi);
        (EstimateSet set, string warning) = Warned(table, "y ~ x", new());

        Assert.Matches("measured worst vary .* Select-SaeModel -Automatic", warning);
        Assert.InRange(Checks(set)["SmallAreaSpread"].Effect, 0.4, 2);
        Assert.Empty(Warned(table, "y ~ x", AutomaticDraw.Options).Warnings);
    }

    [Theory, InlineData(null, true), InlineData(0.0, false)]
    public void Indicators_without_a_sampling_covariance_warn_until_one_is_given(double? correlation, bool warns)
    {
        var context = new RunContext();
        Formula[] formulas = [Formula.Parse("income ~ education"), Formula.Parse("rent ~ education")];
        EstimateSet set = MultivariateEstimator.Estimate(
            Load("districts.csv"),
            formulas,
            new(Correlation: correlation),
            new(),
            context
        );

        Assert.Equal(warns, context.Warnings().Contains("-Correlation 0", StringComparison.Ordinal));
        CheckResult check = ModelChecker
            .Run(set, Replicates(40, 0), context)
            .First(own => own.Check == "SamplingCorrelation");
        Assert.Equal(warns ? CheckStatus.Warn : CheckStatus.Pass, check.Status);
    }

    private static (EstimateSet Set, string Warnings) Warned(Table table, string formula, ModelOptions options)
    {
        var context = new RunContext();
        return (UnivariateEstimator.FayHerriot(table, Formula.Parse(formula), options, context), context.Warnings());
    }

    private static Dictionary<string, CheckResult> Checks(EstimateSet set) =>
        ModelChecker.Run(set, Replicates(40, 0), new RunContext()).ToDictionary(own => own.Check);

    private static double OverDirect(EstimateSet set)
    {
        int[] sampled = [.. set.Cells.Where(cell => !double.IsNaN(set.Direct[cell]))];
        return sampled.Sum(cell => set.Estimate[cell]) / sampled.Sum(cell => set.Direct[cell]);
    }
}
