using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

/// <summary>Intervals that start from survey records, whose sampling variances are themselves estimates.</summary>
public class SurveyIntervalTests
{
    private const string Model = "income ~ education + age65";

    private static readonly Table Districts = SimulatedSurvey.Smoothed(
        Load("survey.csv"),
        Load("census.csv"),
        "income",
        new SurveyDesign("district", "w", "region", "cluster")
    );

    private readonly RunContext _context = new();

    [Theory, InlineData(nameof(Measure.Amount)), InlineData(nameof(Measure.Share))]
    public void Every_estimator_covers_with_clusters(string name)
    {
        var measure = Enum.Parse<Measure>(name);
        var setting = new Setting(30, IsVarianceLarge: true);
        Hits[] hits = Coverage.Measure(setting, 150, SurveyCoverageStudy.Trial(measure, isClustered: true));
        foreach ((SurveyCoverageStudy.Step step, Hits own) in SurveyCoverageStudy.Steps(measure).Zip(hits))
        {
            double share = (double)(own.OwnCovered + own.PredictedCovered) / (own.Own + own.Predicted);
            Assert.True(share is >= 0.93 and <= 0.985, $"{step.Name} covers {share}.");
        }
    }

    [Fact]
    public void The_columns_of_a_survey_widen_intervals_and_change_no_estimate()
    {
        Column[] withoutSizes = [.. Districts.Columns.Where(column => column.Name != "income_neff")];
        EstimateSet known = Estimate(new Table(withoutSizes, Districts.RowCount));
        EstimateSet pooled = Estimate(Districts);

        Assert.Equal(known.Estimate, pooled.Estimate);
        Assert.Equal(known.Mse, pooled.Mse);
        Assert.All(known.Cells, cell => Assert.True(pooled.IntervalVariance(cell) >= known.IntervalVariance(cell)));
    }

    [Fact]
    public void Two_clusters_that_agree_by_chance_earn_no_Reliable()
    {
        EstimateSet set = Estimate(Districts);
        int cell = Array.IndexOf(set.Input.Areas, "Thornstead");

        Assert.InRange(set.Cv(cell), 0, 0.1);
        Assert.Equal("Unreliable", set.Reliability(cell));
        Assert.Contains("Rmse is less than half the likely error", _context.Warnings(), StringComparison.Ordinal);
    }

    [Fact]
    public void Smoothed_variances_without_clusters_need_no_warning()
    {
        var survey = new SimulatedSurvey(new Setting(100, true), Measure.Amount, isClustered: false, new Draws(1));
        var smoothed = new ModelOptions { Uncertainty = new Uncertainty(UncertaintyKind.Variance, ["y_var_smooth"]) };
        UnivariateEstimator.FayHerriot(survey.DirectEstimates(), Formula.Parse("y ~ x"), smoothed, _context);
        Assert.Empty(_context.Warnings());
    }

    [Fact]
    public void Variances_in_other_units_than_the_surveys_are_not_pooled()
    {
        Table thousands = Districts
            .With(new Column("income", Districts.Numbers("income").Map(value => value / 1e3)))
            .With(new Column("v", Districts.Numbers("income_var_smooth").Map(value => value / 1e6)));
        Estimate(thousands, new() { Uncertainty = new Uncertainty(UncertaintyKind.Variance, ["v"]) });
        Assert.Contains("Keep income_var in the units of income", _context.Warnings(), StringComparison.Ordinal);
    }

    private EstimateSet Estimate(Table areas, ModelOptions? options = null) =>
        UnivariateEstimator.FayHerriot(areas, Formula.Parse(Model), options ?? new ModelOptions(), _context);
}
