using SaeTools.Engine.Files;
using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

/// <summary>Direct estimates against R's survey package, under every design.</summary>
public class DesignOracleTests
{
    private const double Tolerance = 1e-9;

    public static TheoryData<string> Designs => SurveyOracle.Designs;

    [Theory, MemberData(nameof(Designs))]
    public void Means_have_the_variances_covariances_and_design_effects_of_R(string design)
    {
        Table means = Estimate(design, new Estimand());
        Agrees(design, "mean", means);
        Close(Expected(design, "cov"), means.Numbers("income_poor_cov"), Tolerance);
        Close(Expected(design, "mean_deff"), means.Numbers("income_deff"), Tolerance);
    }

    [Theory, MemberData(nameof(Designs))]
    public void Totals_ratios_and_subpopulations_agree(string design)
    {
        Table totals = Estimate(design, new Estimand(Statistic.Total));
        Agrees(design, "total", totals);
        Close(Expected(design, "total_deff"), totals.Numbers("income_deff"), Tolerance);
        Agrees(design, "ratio", Estimate(design, new Estimand(Denominator: "persons")));
        Agrees(design, "old", Estimate(design, new Estimand(Statistic.Total), subpopulation: "age65"));
    }

    [Theory, MemberData(nameof(Designs))]
    public void Quantiles_have_Woodruffs_variance(string design)
    {
        Agrees(design, "median", Estimate(design, new Estimand(Statistic.Median)));
        Agrees(design, "quartile", Estimate(design, new Estimand(Quantile: 0.25)));
    }

    private static void Agrees(string design, string statistic, Table actual)
    {
        Close(Expected(design, statistic), actual.Numbers("income"), Tolerance);
        Close(Expected(design, statistic + "_var"), actual.Numbers("income_var"), Tolerance);
    }

    private static double[] Expected(string design, string column) =>
        SurveyOracle.Expected("survey-direct.csv", design, column);

    private static Table Estimate(string name, Estimand estimand, string? subpopulation = null)
    {
        var context = new RunContext();
        SurveyDesign design = SurveyOracle.Design(name, "education") with { Subpopulation = subpopulation };
        var estimator = new DirectEstimator(["income", "poor"], design, estimand);
        estimator.Add(RecordSource.Of(SurveyOracle.Records), context);
        Table result = estimator.Finish(context);
        Assert.Empty(context.Warnings());
        return result;
    }
}
