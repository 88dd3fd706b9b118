using SaeTools.Engine.Models;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

public class AutomaticTests
{
    private static readonly ModelOptions Automatic = AutomaticDraw.Options;

    [Fact]
    public void TwoStrongCovariatesAmongFortyAreFoundAndNotShrunk()
    {
        var model = new AutomaticDraw(300);
        FitSummary summary = Fit(model.Draw(new Draws(1)).Table, model.Formula, Automatic).Origin.Summary;
        Assert.Equal(["x1", "x2"], summary.Covariates.Where(x => !x.IsShrunk).Select(x => x.Covariate));
        Assert.Equal(2, summary.Covariates[0].Coefficient, 3 * summary.Covariates[0].StandardError);
        Assert.Equal(-1.5, summary.Covariates[1].Coefficient, 3 * summary.Covariates[1].StandardError);
        Assert.InRange(summary.Covariates[0].StandardError, 0.07, 0.13);
        Assert.Equal("Covariates", summary.Parts[0].Part);
        Assert.Equal(1, summary.Parts.Sum(part => part.Share), 1e-12);
        Assert.Contains(summary.Choices, choice =>
            choice.Contains("'x1', 'x2' are not shrunk", StringComparison.Ordinal)
            || choice.Contains("'x2', 'x1' are not shrunk", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(ErrorShape.Normal)]
    [InlineData(ErrorShape.LogNormal)]
    [InlineData(ErrorShape.HeavyTailed)]
    internal void ItLosesLittleAgainstTheTrueModelAndCovers(ErrorShape errors)
    {
        (double loss, Hits hits) = AutomaticStudy.Measure(new AutomaticDraw(120, errors), runs: 20);
        Assert.InRange(loss, -0.1, 0.2);
        Assert.InRange(hits.OwnShare, 0.93, 0.975);
    }

    [Fact]
    public void ACurveAndAnInteractionAreFoundWithoutBeingNamed()
    {
        var draws = new Draws(2);
        double[] a = draws.Uniforms(400, -1, 1);
        double[] b = draws.Uniforms(400, -1, 1);
        double[] truth = [.. a.Zip(b, (x, z) => 3 * x * x + 3 * x * z + draws.Normal(0.05))];
        Table table = TableOf(("y", truth.Map(t => t + draws.Normal())), ("y_var", a.Map(_ => 1)), ("a", a), ("b", b));
        double Squares(EstimateSet set) => set.Estimate.Zip(truth, (x, t) => (x - t) * (x - t)).Sum();
        EstimateSet set = Fit(table, "y ~ a + b", Automatic);
        Assert.True(Squares(set) < 0.3 * Squares(Fit(table, "y ~ a + b")));
        Assert.Equal("Curves and interactions", set.Origin.Summary.Parts[0].Part);
    }

    [Fact]
    public void UnitsAndTheOrderOfRowsAndTermsDoNotMatter()
    {
        AreaDraw data = new AutomaticDraw(90) { Covariates = 3 }.Draw(new Draws(3));
        double[] Reversed(string name, double unit) =>
            [.. Enumerable.Reverse(data[name]).Select(value => unit * value)];
        Table other = TableOf(
            ("y", Reversed("y", 1e6)),
            ("y_var", Reversed("y_var", 1e12)),
            ("x1", Reversed("x1", 1e-6)),
            ("x2", Reversed("x2", -1)),
            ("x3", Reversed("x3", 1).Map(value => value + 1e4))
        );
        double[] again = Fit(other, "y ~ x3 + x2 + x1", Automatic).Estimate;
        Close(
            Fit(data.Table, "y ~ x1 + x2 + x3", Automatic).Estimate,
            Enumerable.Reverse(again).Select(value => value / 1e6),
            1e-4
        );
    }

    [Fact]
    public void AmountsAreGammaWhereVariancesFollowTheEstimatesAndNormalWhereTheyDoNot()
    {
        Table skewed = SkewedDraw.Of(150, 0.1, new Draws(4)).Table;
        Table plain = new AutomaticDraw(150) { Covariates = 2, Level = 15 }
            .Draw(new Draws(4))
            .Table;
        Assert.Equal(Family.Gamma, Fit(skewed, "y ~ x", Automatic).Origin.Family);
        Assert.Equal(Family.Normal, Fit(plain, "y ~ x1 + x2", Automatic).Origin.Family);
        Assert.Equal(Family.Gamma, Fit(plain, "y ~ x1", Automatic with { Family = Family.Gamma }).Origin.Family);
    }

    /// <summary>A mean poverty gap lies between 0 and 1 and is often 0, yet it counts no cases.</summary>
    [Fact]
    public void ASurveysAmountsThatAreOftenZeroAreNeitherSharesNorNormal()
    {
        var draws = new Draws(8);
        double[] chances = [.. Enumerable.Range(0, 600).Select(_ => 0.08 * Math.Exp(draws.Normal(0.2)))];
        int[] areas = [.. chances.SelectMany((_, area) => Enumerable.Repeat(area, 10 + area % 30))];
        double[] gaps = [.. areas.Select(area => draws.Chance(chances[area]) ? draws.Uniform(0, 0.2) : 0)];
        var survey = new Table(
            [Column.Of("Area", areas.Select(area => $"A{area:000}")), new Column("y", gaps)],
            gaps.Length
        );
        var estimator = new DirectEstimator(["y"], new SurveyDesign("Area"), new Estimand());
        estimator.Add(survey, new RunContext());

        var context = new RunContext();
        EstimateSet set = UnivariateEstimator.FayHerriot(
            estimator.Finish(new RunContext()),
            Formula.Parse("y ~ 1"),
            Automatic,
            context
        );
        double[] truth = chances.Map(chance => 0.1 * chance);
        Assert.Equal(Family.Poisson, set.Origin.Family);
        Assert.InRange(set.Estimate.Average() / gaps.Average(), 0.98, 1.02);
        Assert.InRange(Hits.Of(set, truth).OwnShare, 0.9, 0.995);
        Assert.Contains("too few for such a statistic", context.Warnings());
    }

    [Fact]
    public void SampleSizesThatAreNotEffectiveAreCorrectedOrWarnedOf()
    {
        var draws = new Draws(9);
        double[] truth = [.. Enumerable.Range(0, 800).Select(_ => 0.3 * Math.Exp(draws.Normal(0.06)))];

        // Thirty clusters of four, whose members all answer alike.
        double[] shares = truth.Map(chance => Enumerable.Range(0, 30).Count(_ => draws.Chance(chance)) / 30.0);
        Table table = TableOf(("y", shares), ("y_var", shares.Map(y => y * (1 - y) / 29)), ("m", shares.Map(_ => 120)));
        Assert.InRange(Hits.Of(Fit(table, "y ~ 1", Automatic with { SampleSize = ["m"] }), truth).OwnShare, 0.92, 0.98);

        var context = new RunContext();
        UnivariateEstimator.FayHerriot(
            table,
            Formula.Parse("y ~ 1"),
            new() { Family = Family.Binomial, SampleSize = ["m"] },
            context
        );
        Assert.Contains("are 4.1 times those of a simple random sample", context.Warnings());
    }

    [Theory]
    [InlineData("size")]
    [InlineData(null)]
    public void SmallAreasThatVaryMoreGetWiderIntervals(string? size)
    {
        var draws = new Draws(5);
        double[] sizes = draws.Uniforms(1_500, -1, 1).Map(Math.Exp);
        double[] truth = sizes.Map(n => draws.Normal(2 / (n * n)));
        double[] direct = [.. truth.Zip(sizes, (t, n) => t + draws.Normal(2 / n))];
        Table table = TableOf(("y", direct), ("y_var", sizes.Map(n => 2 / n)), ("size", sizes));
        EstimateSet set = Fit(table, "y ~ 1", Automatic with { Size = size });
        double[] ofSmall = [.. truth.Zip(sizes, (t, n) => n < 0.6 ? t : double.NaN)];
        Assert.InRange(Hits.Of(set, ofSmall).OwnShare, 0.92, 0.98);
        Assert.Contains("small areas vary clearly more", set.Origin.Summary.Choices[^1]);
    }

    [Theory]
    [InlineData(Family.Poisson)]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Gamma)]
    public void ItTakesCountsPeriodsAndCells(Family family)
    {
        var model = new FamilyDraw(family, Effects.All, Cases: 20) { IsAutomatic = true };
        AreaDraw data = model.Draw(new Draws(6));
        EstimateSet set = model.Fit(data.Table);
        Assert.InRange(Hits.Of(set, data.Truth).OwnShare, 0.92, 0.99);
        Assert.Contains(set.Origin.Summary.Parts, part => part is { Part: "(1 | age)", Share: > 0.1 });
        Assert.Contains(set.Origin.Summary.Parts, part => part.Part == "(1 | year)");
    }

    [Fact]
    public void TheBootstrapIsTheSameOnAnyNumberOfThreads()
    {
        var model = new AutomaticDraw(60) { Covariates = 12 };
        EstimateSet set = Fit(model.Draw(new Draws(7)).Table, model.Formula, Automatic);
        double[] Mse(int threads) => Bootstrap.Run(set, null, new(40, Threads: threads), new RunContext()).Mse;
        Assert.Equal(Mse(1), Mse(3));
    }
}
