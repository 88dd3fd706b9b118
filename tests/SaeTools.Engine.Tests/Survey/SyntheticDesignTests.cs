using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

/// <summary>What the design does to synthetic and composite estimates.</summary>
public class SyntheticDesignTests
{
    private readonly RunContext _context = new();

    public static TheoryData<string> Designs => SurveyOracle.Designs;

    [Theory, MemberData(nameof(Designs))]
    public void Standard_errors_and_the_terms_of_the_full_mse_are_those_of_R(string design)
    {
        double Expected(string column) => SurveyOracle.Expected("survey-synthetic.csv", design, column)[0];
        var sample = new SampledAreas(
            SurveyOracle.Records,
            Read("region,education\nEast,0.3\nWest,0.2"),
            "income",
            SurveyOracle.Design(design, "region"),
            _context
        );
        var regression = new UnitRegression(Formula.Parse("income ~ education"), sample, null, _context);
        var fit = new SyntheticFit(regression, sample, null, _context);

        double gap = fit.Estimates[0] - sample.Direct[0];
        double gapVariance = fit.Variances[0] + sample.Variance[0] - 2 * fit.CovariancesWithDirect[0];
        Close([Expected("intercept_se"), Expected("slope_se")], fit.Parameters.Select(p => p.StandardError), 1e-8);
        Close([Expected("gap")], [gap], 1e-8);
        Close([Expected("gap_var"), Expected("synthetic_var")], [gapVariance, fit.Variances[0]], 1e-8);
    }

    /// <summary>
    /// The overall mean is both a coefficient and the direct estimate of one area that holds every record.
    /// </summary>
    [Theory, InlineData(null, null), InlineData("district", "cluster"), InlineData("district", null)]
    public void The_intercept_alone_has_the_variance_of_the_overall_mean(string? stratum, string? cluster)
    {
        Table records = SurveyOracle.Records.With(Column.Of("all", SurveyOracle.Records.Cells("id").Select(_ => "A")));
        EstimateSet set = Synthetic(records, null, "income ~ 1", new(new("all", "w", stratum, cluster)));
        Close(set.DirectVariance, [Math.Pow(set.Origin.Summary.Parameters[0].StandardError, 2)], 1e-9);
    }

    [Fact]
    public void After_a_ratio_adjustment_the_whole_population_has_the_error_of_the_overall_mean()
    {
        Table records = SurveyOracle.Records.With(Column.Of("all", SurveyOracle.Records.Cells("id").Select(_ => "A")));
        var design = new SurveyDesign("all", "w", "region", "cluster");
        var sample = new SampledAreas(records, Read("all,education\nA,0.6"), "income", design, _context);
        var regression = new UnitRegression(Formula.Parse("income ~ education"), sample, null, _context);
        var fit = new SyntheticFit(regression, sample, [1000], _context);
        Close(sample.Variance, fit.Variances, 1e-9);
        Close(sample.Variance, fit.CovariancesWithDirect, 1e-9);
    }

    [Fact]
    public void The_full_mse_adds_twice_the_covariance_of_the_two_estimates()
    {
        // The mean is 5, and its covariance with an area's mean is Σw(w − 1)(y − 5)(y − ȳ)/(8·4) = 1/8.
        Table records = Read("Area,w,y\nA,2,1\nA,2,3\nB,2,7\nB,2,9");
        var options = new SyntheticOptions(new(Weight: "w"), MseMethod: SyntheticMseMethod.Full);
        Close([9 - 0.25 + 2 / 8.0, 9 - 0.25 + 2 / 8.0], Synthetic(records, null, "y ~ 1", options).Mse, 1e-12);
    }

    [Fact]
    public void Errors_in_proportion_to_the_covariate_give_the_ratio_synthetic_estimator()
    {
        Table records = Read("Area,w,x,y\nA,2,1,3\nA,3,2,5\nB,4,4,7\nB,2,5,14");
        var options = new SyntheticOptions(new(Weight: "w"), ErrorVariance: "x");
        double ratio = (6 + 15 + 28 + 28) / (2 + 6 + 16 + 10.0);
        Close(
            [2 * ratio, 6 * ratio],
            Synthetic(records, Read("Area,x\nA,2\nB,6"), "y ~ 0 + x", options).Estimate,
            1e-12
        );
        Refuses(ErrorId.InvalidNumber, "row 2", () =>
            Synthetic(Read("Area,w,x,y\nA,2,1,3\nA,3,0,5"), null, "y ~ 1", options)
        );
    }

    [Fact]
    public void A_subpopulation_leaves_other_records_out_of_the_regression()
    {
        Table records = Read("Area,w,s,y\nA,2,1,3\nA,2,0,500\nB,2,1,7\nB,4,1,9");
        var design = new SurveyDesign(Weight: "w") { Subpopulation = "s" };
        Close([7, 7], Synthetic(records, null, "y ~ 1", new(design)).Estimate, 1e-12);
    }

    [Fact]
    public void An_area_that_was_counted_in_full_keeps_its_figure_in_a_composite()
    {
        Table records = Read("Area,N,w,y\nA,2,1,10\nA,2,1,30\nB,8,4,1\nB,8,4,3\nC,8,4,5\nC,8,4,9");
        var design = new SurveyDesign(Weight: "w", Stratum: "Area") { Fpc = "N" };
        EstimateSet set = Composite(Synthetic(records, null, "y ~ 1", new(design)), CompositeMethod.CommonWeight);
        Close([20, 0, 20, 20], [set.Estimate[0], set.Mse[0], set.Bound(0, -1), set.Bound(0, 1)], 1e-12);
        Assert.True(set.Origin.IsExact(0));
    }

    [Fact]
    public void A_variance_that_is_round_off_gives_a_composite_no_weight()
    {
        EstimateSet set = Synthetic(SurveyOracle.Records, null, "income ~ 1", new(new("region", "w")));
        EstimateSet doubtful = set with { DirectVariance = [1e-20, .. set.DirectVariance[1..]] };
        Assert.Equal(0, Composite(doubtful, CompositeMethod.Optimal).Shrinkage[0]);
        Assert.Contains("no positive variance", _context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void Weights_that_do_not_count_people_are_pointed_out_to_the_composite_that_needs_them()
    {
        Table records = Read("Area,c,w,y\nA,1,0.5,1\nA,2,1.5,3\nB,3,1,7\nB,4,1.1,9");
        var options = new SyntheticOptions(new(Weight: "w", Cluster: "c"), "N");
        Composite(
            Synthetic(records, Read("Area,N\nA,90\nB,70"), "y ~ 1", options),
            CompositeMethod.SampleSizeDependent
        );
        Assert.Contains("weights average about 1", _context.Warnings(), StringComparison.Ordinal);
    }

    private EstimateSet Synthetic(Table records, Table? population, string formula, SyntheticOptions options) =>
        SyntheticEstimator.Estimate(records, population, Formula.Parse(formula), options, new(), _context);

    private EstimateSet Composite(EstimateSet set, CompositeMethod method) =>
        CompositeEstimator.Estimate(set, method, 1, TransformKind.None, _context);
}
