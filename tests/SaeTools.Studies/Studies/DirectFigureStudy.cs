using MathNet.Numerics.Distributions;
using SaeTools.Engine.Survey;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The coverage of direct totals, ratios, Gini coefficients and quantiles, and of a model of them.</summary>
internal static class DirectFigureStudy
{
    private const int Runs = 300;

    private static readonly Estimand Figures = new() { Figures = ClusteredHouseholds.AllFigures };

    private static readonly Measure[] Measures =
    [
        new("income", new Estimand(Statistic.Total), "income", incomes => incomes.Sum()),
        new("poor", new Estimand(Denominator: "income"), "poor", incomes =>
            incomes.Count(y => y < Households.Line) / incomes.Sum()
        ),
        .. new[] { "income_severity", "income_gini", "income_median", "income_q20" }.Select(name => new Measure(
            "income",
            Figures,
            name,
            incomes => ClusteredHouseholds.FigureOf(name, incomes)
        )),
    ];

    [Study("coverage-direct")]
    public static void Run()
    {
        Header("Estimate", "Total", "Ratio", "Severity", "Gini", "Median", "Lowest fifth");
        foreach (int areas in new[] { 12, 42 })
            PrintRow($"Direct, from {areas / 2 * 5} clusters", Runs, draws => OfWhole(new(areas, draws)));
        static ClusteredHouseholds Areas(Draws draws) => new(60, draws, spread: SurveyUnitStudy.Spread);
        PrintRow("Fay-Herriot, from 3 in an area", Runs / 5, draws => OfModel(Areas(draws), new ModelOptions()));
        PrintRow("-Automatic, from 3 in an area", Runs / 5, draws => OfModel(Areas(draws), AutomaticDraw.Options));
    }

    private static void PrintRow(string name, int runs, Func<Draws, double[]> trial)
    {
        double[][] shares = Repeat(runs, seed: 29, (draws, _) => trial(draws));
        Row([name, .. Measures.Select((_, k) => $"{shares.Average(run => run[k]):0.000}")]);
    }

    /// <summary>1 where Student's interval holds the figure of the sampled areas together.</summary>
    private static double[] OfWhole(ClusteredHouseholds households)
    {
        (double X, double Income)[][] areas = [.. households.ByArea().Where((_, area) => Setting.IsSampled(area))];
        double[] incomes = [.. areas.SelectMany(area => area.Select(unit => unit.Income))];

        // Each area is a stratum of three clusters.
        double quantile = StudentT.InvCDF(0, 1, 2 * areas.Length, 0.975);
        double Holds(Measure measure)
        {
            Table direct = measure.Direct(households, isOverall: true);
            double Cell(string name) => (double)direct.Require(name)[0]!;
            double error = Math.Abs(Cell(measure.Name) - measure.Of(incomes));
            return error <= quantile * Math.Sqrt(Cell($"{measure.Name}_var")) ? 1 : 0;
        }
        return Array.ConvertAll(Measures, Holds);
    }

    /// <summary>The share of the sampled areas that a model on their size and mean x covers.</summary>
    private static double[] OfModel(ClusteredHouseholds households, ModelOptions options)
    {
        (double X, double Income)[][] all = [.. households.ByArea()];
        double Covered(Measure measure)
        {
            Table direct = measure.Direct(households, isOverall: false);
            (double X, double Income)[][] areas =
            [
                .. Enumerable
                    .Range(0, direct.RowCount)
                    .Select(row => all[int.Parse(direct.Require("Area").Text(row)![1..], null)]),
            ];
            Table table = direct
                .With(new Column("x", Array.ConvertAll(areas, area => area.Average(unit => unit.X))))
                .With(new Column("size", Array.ConvertAll(areas, area => (double)area.Length)));
            double[] truth = Array.ConvertAll(areas, area => measure.Of(Array.ConvertAll(area, unit => unit.Income)));
            return Outcome
                .Of(Fit(table, $"{measure.Name} ~ x + size", options), truth)
                .Covered.Average(hit => hit ? 1.0 : 0);
        }
        return Array.ConvertAll(Measures, Covered);
    }

    /// <param name="Name">Its column among the direct estimates.</param>
    /// <param name="Of">Its true value, from a population's incomes.</param>
    private sealed record Measure(string Value, Estimand Estimand, string Name, Func<double[], double> Of)
    {
        public Table Direct(ClusteredHouseholds households, bool isOverall)
        {
            var design = new SurveyDesign("Area", "w", Stratum: "Area", "cluster") { IsOverall = isOverall };
            var estimator = new DirectEstimator([Value], design, Estimand);
            estimator.Add(households.Survey, new RunContext());
            return estimator.Finish(new RunContext());
        }
    }
}
