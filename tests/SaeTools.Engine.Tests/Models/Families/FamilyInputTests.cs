using SaeTools.Engine.Models;

namespace SaeTools.Engine.Tests;

public class FamilyInputTests
{
    private const string Others = "B,3,20,p\nC,7,31,p\nD,12,44,p\nE,2,18,p\nF,9,27,p\nG,1,15,p\nH,15,33,p\nI,4,40,p\n";

    private static readonly ModelOptions Poisson = new() { Exposure = "n" };
    private static readonly ModelOptions Binomial = new() { Trials = "n" };

    [Theory]
    [InlineData("A,-1,10,p", "negative count")]
    [InlineData("A,1.5,10,p", "not a whole count")]
    [InlineData("A,2,0,p", "0 or empty")]
    [InlineData("A,2,,p", "0 or empty")]
    [InlineData("A,2,-3,p", "is negative")]
    public void ABadCountIsNamed(string row, string complaint)
    {
        Refuses(ErrorId.InvalidNumber, complaint, () => Fit(row, Poisson));
        Refuses(ErrorId.InvalidNumber, "area 'A'", () => Fit(row, Binomial));
    }

    [Fact]
    public void MoreCasesThanTrialsAreRefused() =>
        Refuses(ErrorId.InvalidNumber, "its 10 trials", () => Fit("A,11,10,p", Binomial));

    [Theory]
    [InlineData(5, 4, "cross")]
    [InlineData(4.2, 4.8, "hold no count")]
    public void ImpossibleBoundsAreRefused(double least, double most, string complaint) =>
        Refuses(ErrorId.InvalidNumber, complaint, () =>
            Fit("A,,10,p", Poisson with { AtLeast = new(least), AtMost = new(most) })
        );

    [Fact]
    public void ALevelWithoutCasesIsRefusedAndItsMendsWork()
    {
        const string Empty = "A,0,10,q\nZ,0,12,q";
        Refuses(ErrorId.NotConverged, "('A', 'Z')", () => Fit(Empty, Poisson, "y ~ g"));
        Assert.InRange(Fit(Empty, Poisson, "y ~ (1 | g)").Estimate[0], 0.001, 0.2);

        ModelOptions suppressed = Poisson with { AtMost = new(4) };
        Refuses(ErrorId.NotConverged, "-AtLeast 1", () => Fit("A,,10,q", suppressed, "y ~ g"));
        Assert.InRange(Fit("A,,10,q", suppressed with { AtLeast = new(1) }, "y ~ g").Estimate[0], 0.1, 0.4);
    }

    [Fact]
    public void AVarianceThatRemlCannotLimitIsFittedByMlOrRefused()
    {
        var context = new RunContext();
        Table table = Read($"Area,y,n,g\nA,0,10,q\nZ,0,12,q\n{Others}");
        EstimateSet set = UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ (1 | g)"), Poisson, context);
        Assert.Equal("ML", set.Origin.Summary.Method);
        Assert.Contains("the fit by ML", context.Warnings());

        Table oneCase = Read("Area,y,n\nA,9,10\n" + string.Concat(Enumerable.Range(0, 9).Select(i => $"B{i},0,10\n")));
        Refuses(ErrorId.TooFewAreas, "any limit", () =>
            Simulation.Fit(oneCase, "y ~ 1", Binomial with { AtMost = new(1) })
        );
    }

    [Fact]
    public void ARowWithoutExposureIsPredicted()
    {
        EstimateSet set = Fit("A,0,0,p", Poisson);
        Assert.Equal(EstimateSource.Synthetic, set.Source[0]);
        Assert.InRange(set.Estimate[0], 0.15, 0.35);
    }

    [Fact]
    public void ParametersOfAnotherFamilyAreRefused()
    {
        Refuses(ErrorId.InvalidArgument, "-Exposure", () => Fit("", new() { Family = Family.Poisson }));
        Refuses(ErrorId.InvalidArgument, "-Trials", () => Fit("", Binomial with { Family = Family.Gamma }));
        Refuses(ErrorId.InvalidArgument, "-Transform Arcsin", () =>
            Fit("", Poisson with { Transform = TransformKind.Arcsin })
        );
        Refuses(ErrorId.InvalidArgument, "-Per", () => Fit("", new() { Per = 100 }));
    }

    [Fact]
    public void AnUnusedBoundWarnsAndAnEstimateThatBreaksItIsNotReliable()
    {
        Table table = Read("Area,y,y_se\nA,250+,1\nB,100,1\nC,102,1\nD,98,1\nE,101,1\nF,97,1\nG,104,1\nH,99,1\n");
        var context = new RunContext();
        EstimateSet set = UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ 1"), new ModelOptions(), context);
        Assert.Contains("-AtLeast y_atleast", context.Warnings());
        Assert.Equal(("Unreliable", "Reliable"), (set.Reliability(0), set.Reliability(1)));

        var bounded = new ModelOptions { AtLeast = new(null, "y_atleast") };
        Assert.True(Simulation.Fit(table, "y ~ 1", bounded).Estimate[0] > 250);
    }

    [Fact]
    public void ANormalBoundNeedsAVariance()
    {
        Table table = Read("Area,y,y_se\nA,,\nB,100,1\nC,102,1\nD,98,1\n");
        Refuses(ErrorId.NoUncertainty, "Add-SmoothedVariance", () =>
            Simulation.Fit(table, "y ~ 1", new() { AtLeast = new(250) })
        );
    }

    /// <summary>Weights vary, so an area's own variance is lowest where its share came out low.</summary>
    [Fact]
    public void SharesWithOnlyAVarianceAreUnbiasedAndCovered()
    {
        var draws = new Draws(1);
        double[] truth = [.. Enumerable.Range(0, 1_500).Select(_ => 0.08 * Math.Exp(draws.Normal(0.25)))];
        (double Share, double Variance)[] samples = [.. truth.Select(share => WeightedSample(share, draws))];
        Table table = TableOf(
            ("y", [.. samples.Select(s => s.Share)]),
            ("y_var", [.. samples.Select(s => s.Variance)])
        );
        EstimateSet set = Simulation.Fit(table, "y ~ 1", new() { Family = Family.Binomial });
        Assert.InRange(set.Estimate.Sum() / truth.Sum(), 0.95, 1.05);
        Assert.InRange(Hits.Of(set, truth).OwnShare, 0.93, 0.98);
    }

    [Fact]
    public void SoAreSharesWhoseVariancesWereSmoothedOrElseTheyGetAWarning()
    {
        var binomial = new ModelOptions { Family = Family.Binomial };
        (double Ratio, double Coverage)[] runs = Repeat(20, seed: 2, (draws, _) =>
        {
            AreaDraw data = SmoothedShares(draws, sizeName: "n");
            EstimateSet set = Simulation.Fit(data.Table, "y ~ 1", binomial);
            return (set.Estimate.Sum() / data.Truth.Sum(), Hits.Of(set, data.Truth).OwnShare);
        });
        Assert.InRange(runs.Average(run => run.Ratio), 0.98, 1.02);
        Assert.InRange(runs.Average(run => run.Coverage), 0.93, 0.98);

        var context = new RunContext();
        UnivariateEstimator.FayHerriot(
            SmoothedShares(new Draws(3), "other").Table,
            Formula.Parse("y ~ 1"),
            binomial,
            context
        );
        Assert.Contains("do not rise with the shares", context.Warnings());
    }

    /// <summary>The sizes that the table has are only near the samples'.</summary>
    private static AreaDraw SmoothedShares(Draws draws, string sizeName)
    {
        double[] truth = [.. Enumerable.Range(0, 400).Select(_ => 0.12 * Math.Exp(draws.Normal(0.06)))];
        double[] sizes = truth.Map(_ => 15 + draws.Below(60));
        double Share(double chance, double n) => Enumerable.Range(0, (int)n).Count(_ => draws.Chance(chance)) / n;
        Table table = TableOf(
            ("y", [.. truth.Zip(sizes, Share)]),
            ("y_var", sizes.Map(n => 0.12 * 0.88 / n)),
            (sizeName, sizes.Map(n => n * Math.Exp(draws.Normal(0.1))))
        );
        return new AreaDraw(table, truth);
    }

    private static (double, double) WeightedSample(double share, Draws draws)
    {
        double[] weights = [.. Enumerable.Range(0, 20 + draws.Below(80)).Select(_ => Math.Exp(draws.Normal(0.25)))];
        double[] cases = weights.Map(_ => draws.Chance(share) ? 1 : 0);
        double mean = weights.Zip(cases, (w, y) => w * y).Sum() / weights.Sum();
        return (mean, weights.Zip(cases, (w, y) => Math.Pow(w * (y - mean), 2)).Sum() / Math.Pow(weights.Sum(), 2));
    }

    private static EstimateSet Fit(string rows, ModelOptions options, string formula = "y ~ 1") =>
        Simulation.Fit(Read($"Area,y,n,g\n{rows}\n{Others}"), formula, options);
}
