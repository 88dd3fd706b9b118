using SaeTools.Engine.Survey;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// The coverage of the bivariate, local and robust models, with variances from 2 to 30 records an area.
/// </summary>
internal static class SurveyModelStudy
{
    [Study("coverage-survey-models")]
    public static void Run()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(["Two indicators", "Local", "Robust"], Trial, effort: 0.15, leastRuns: 30);
    }

    private static Hits[] Trial(Setting setting, Draws draws, int run)
    {
        var survey = new SimulatedSurvey(setting, Measure.Amount, isClustered: false, draws);
        AreaTable records = AreaTable.OfUnits(survey.Records, null);
        var context = new RunContext();

        // A second value of each record, which follows the first and has an area effect of its own.
        Dictionary<string, double> effects = records
            .Areas.Distinct()
            .ToDictionary(area => area, _ => draws.Normal(0.5));
        double[] z =
        [
            .. records.Numbers("y", context).Zip(records.Areas, (y, area) => y / 2 + effects[area] + draws.Normal(8)),
        ];
        var estimator = new DirectEstimator(["y", "z"], survey.Design);
        estimator.Add(survey.Records.With(new Column("z", z)), context);
        AreaTable direct = AreaTable.OfAreas(estimator.Finish(context), null);
        Table areas = TableJoin.Join(AreaTable.OfAreas(survey.Census, null), direct, JoinType.Left, context);

        EstimateSet[] fits = [FitPair(areas, "y ~ x", "z ~ x"), FitLocal(areas, new()), RobustStudy.Fit(areas)];
        return [.. fits.Select(fit => Hits.Of(fit, survey.Truth))];
    }
}
