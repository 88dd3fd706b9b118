using SaeTools.Engine.Files;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Tests;

/// <summary>Direct estimates of poverty, inequality and categories.</summary>
public sealed class DirectFigureTests
{
    private const double Line = 22_000;

    private static readonly Table Records = Load("survey.csv");
    private static readonly SurveyDesign Design = new("region", "w", "region", "cluster");

    [Fact]
    public void PovertyFiguresAreMeansOfEachRecordsOwn()
    {
        double[] gap = Records.Numbers("income").Map(income => Math.Max(0, 1 - income / Line));
        Table own = Records.With(new Column("gap", gap)).With(new Column("square", gap.Map(value => value * value)));
        Table expected = Estimate(own, ["gap", "square"], null);
        UnitStatistic[] statistics = [UnitStatistic.PovertyGap, UnitStatistic.Severity];
        Table lined = Records.With(new Column("line", gap.Map(_ => Line)));

        Table[] results =
        [
            Estimate(Records, ["income"], new() { Statistics = statistics, Lines = [Line] }),
            Estimate(lined, ["income"], new() { Statistics = statistics, LineColumn = "line" }),
        ];
        foreach (Table actual in results)
        {
            Close(expected.Numbers("gap"), actual.Numbers("income_gap"), 1e-12);
            Close(expected.Numbers("square_var"), actual.Numbers("income_severity_var"), 1e-9);
            Close(expected.Numbers("gap_square_cov"), actual.Numbers("income_gap_income_severity_cov"), 1e-9);
        }
    }

    [Fact]
    public void ARelativeLineIsAShareOfTheWholeSurveysMedian()
    {
        var median = new FigureOptions { Statistics = [UnitStatistic.Median] };
        double middle = Estimate(Records, ["income"], median, Design with { IsOverall = true })
            .Numbers("income_median")
            .Single();

        Table relative = Estimate(Records, ["income"], new() { RelativeLines = [0.5, 0.6] });
        Table absolute = Estimate(Records, ["income"], new() { Lines = [0.6 * middle] });

        Assert.Equal(absolute.Numbers("income_headcount"), relative.Numbers("income_headcount_60"));
    }

    [Fact]
    public void GiniIsTheMeanOverPairsAndItsVarianceIsNearTheJackknifes()
    {
        const int Count = 300;
        double[] y = Records.Numbers("income")[..Count];
        double[] w = Records.Numbers("w")[..Count];
        double GiniWithout(int left)
        {
            int[] kept = [.. Enumerable.Range(0, Count).Where(i => i != left)];
            double distances = kept.Sum(i => kept.Sum(j => w[i] * w[j] * Math.Abs(y[i] - y[j])));
            return distances / (2 * kept.Sum(i => w[i]) * kept.Sum(i => w[i] * y[i]));
        }
        double gini = GiniWithout(-1);
        double jackknife = Enumerable.Range(0, Count).Sum(i => Math.Pow(GiniWithout(i) - gini, 2));

        var records = new Table([new Column("y", y), new Column("w", w), new Column("h", new double[Count])], Count);
        var design = new SurveyDesign(null, "w", "h") { IsOverall = true };
        Table actual = Estimate(records, ["y"], new() { Statistics = [UnitStatistic.Gini] }, design);

        Close([gini], actual.Numbers("y_gini"), 1e-12);
        Close([jackknife], actual.Numbers("y_gini_var"), 0.06);
    }

    [Fact]
    public void CategoriesGetAShareEachFromAFileToo()
    {
        var estimator = new DirectEstimator(["region", "factor(poor)"], Design with { IsOverall = true });
        estimator.Add(RecordSource.Open(DataPath("survey.csv"), new ImportOptions(), new()), new RunContext());
        Table shares = estimator.Finish(new RunContext());

        Table poor = Estimate(Records, ["poor"], null, Design with { IsOverall = true });
        Close(poor.Numbers("poor"), shares.Numbers("poor_1"), 1e-12);
        Close(poor.Numbers("poor_var").Map(variance => -variance), shares.Numbers("poor_0_poor_1_cov"), 1e-9);
        Assert.Equal(1, Records.Cells("region").Distinct().Sum(name => shares.Numbers($"region_{name}")[0]), 1e-12);
    }

    [Fact]
    public void ARecordWithoutItsLineIsRefused() =>
        Refuses(ErrorId.InvalidNumber, "row 2 (area 'b')", () =>
            Estimate(Read("area,y,z\na,1,2\nb,3,\n"), ["y"], new() { LineColumn = "z" }, new SurveyDesign("area"))
        );

    private static Table Estimate(Table records, string[] values, FigureOptions? figures, SurveyDesign? design = null)
    {
        var estimator = new DirectEstimator(values, design ?? Design, new Estimand { Figures = figures });
        estimator.Add(records, new RunContext());
        return estimator.Finish(new RunContext());
    }
}
