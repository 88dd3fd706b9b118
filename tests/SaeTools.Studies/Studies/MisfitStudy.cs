using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Mixed;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>How often a fit warns by itself: on correct models, on each fault, and after the mend it names.</summary>
internal static class MisfitStudy
{
    private const int CorrectRuns = 500;
    private const int FaultyRuns = 100;

    private static readonly int[] Sizes = [30, 100, 500];
    private static readonly string[] Tests = ["PeriodShock", "SumBias", "SmallAreaSpread"];
    private static readonly ModelOptions ByYear = new() { Period = "year" };
    private static readonly ModelOptions Arcsin = new() { Transform = TransformKind.Arcsin, SampleSize = ["n"] };

    /// <summary>Draws so many areas, and fits them.</summary>
    public delegate EstimateSet Trial(int areas, Draws draws);

    public static IReadOnlyDictionary<string, Trial> Correct { get; } =
        new Dictionary<string, Trial>
        {
            ["Linear"] = (areas, draws) => Fit(BySize(areas, draws, _ => 1), "y ~ x"),
            ["Linear, no area variance"] = (areas, draws) => Fit(BySize(areas, draws, _ => 0), "y ~ x"),
            ["Robust, with outliers"] = (areas, draws) =>
                Fit(BySize(areas, draws, _ => draws.Chance(0.1) ? 25 : 1), "y ~ x", new() { Robust = true }),
            ["Log, CVs of 20%"] = (areas, draws) => OnScale(TransformKind.Log, 100, 0.2, areas, draws),
            ["Arcsin, shares near 0.3"] = (areas, draws) => Fit(Shares(areas, 0.3, draws), "y ~ x", Arcsin),
            ["Binomial, shares near 0.05"] = (areas, draws) =>
                BinomialStudy.Estimate(Shares(areas, 0.05, draws), "y ~ x"),
            ["Neighbours"] = OnMap,
            ["Periods"] = (areas, draws) => Fit(Years(areas, 0, draws), "y ~ x", ByYear),
            ["Counts of about 1, in periods"] = OfFamily(Family.Poisson, Effects.Periods),
            ["Amounts with a CV of 45%"] = OfFamily(Family.Gamma, Effects.None),
        };

    public static IReadOnlyDictionary<string, Trial> Faulty { get; } =
        new Dictionary<string, Trial>
        {
            ["All areas fall by 1 in a year"] = (areas, draws) => Fit(Years(areas, -1, draws), "y ~ x + year", ByYear),
            ["The same, with (1 | year)"] = (areas, draws) =>
                Fit(Years(areas, -1, draws), "y ~ x + year + (1 | year)", ByYear),
            ["Arcsin, shares near 0.05"] = (areas, draws) => Fit(Shares(areas, 0.05, draws), "y ~ x", Arcsin),
            ["Skewed amounts"] = (areas, draws) => Fit(SkewedDraw.Of(areas, 0.04, draws).Table, "y ~ x"),
            ["The same, with -Family Gamma"] = (areas, draws) =>
                Fit(SkewedDraw.Of(areas, 0.04, draws).Table, "y ~ x", new() { Family = Family.Gamma }),
            ["Area variance in proportion to ψ"] = (areas, draws) => Fit(BySize(areas, draws, psi => 2 * psi), "y ~ x"),
            ["The same, with -Automatic"] = (areas, draws) =>
                Fit(BySize(areas, draws, psi => 2 * psi), "y ~ x", AutomaticDraw.Options),
        };

    [Study("misfits")]
    public static void Run()
    {
        Header(["Data and model", "Areas", .. Tests, "Any"]);
        Print(Correct, CorrectRuns);
        Print(Faulty, FaultyRuns);
    }

    /// <returns>For each run, the tests that warn.</returns>
    public static string[][] Warnings(Trial trial, int areas, int runs) => Repeat(runs, areas, (draws, _) =>
        {
            EstimateSet set = trial(areas, draws);
            return Misfit
                .Of(set, (ModelRun)set.Origin, 0)
                .Where(test => test.IsPlain)
                .Select(test => test.Name)
                .ToArray();
        });

    /// <summary>Sampling variances from 0.2 to 5, and an area variance that may depend on them.</summary>
    public static Table BySize(int areas, Draws draws, Func<double, double> areaVariance)
    {
        double[] x = draws.Uniforms(areas);
        double[] psi = [.. draws.Uniforms(areas, -1, 1).Select(power => Math.Pow(5, power))];
        double[] y = [.. x.Zip(psi, (at, own) => 20 + 2 * at + draws.Normal(areaVariance(own) + own))];
        return TableOf(("x", x), ("y", y), ("y_var", psi));
    }

    /// <param name="shock">Is added to all areas in the third of four years.</param>
    public static Table Years(int areas, double shock, Draws draws)
    {
        AreaDraw data = MixedDraw.OverYears(new Setting(areas, IsVarianceLarge: false), draws);
        double[] y = [.. data["y"].Zip(data["year"], (own, year) => year == 3 ? own + shock : own)];
        return data.Table.With(new Column("y", y));
    }

    public static Table Shares(int areas, double typical, Draws draws) =>
        BinomialStudy.Shares(areas, typical, variance: 0.2, draws).Table;

    private static void Print(IReadOnlyDictionary<string, Trial> trials, int runs)
    {
        foreach ((string name, Trial trial) in trials)
        {
            foreach (int areas in Sizes)
            {
                // Large problems are slow, and their statistics are the nearest to normal.
                string[][] warnings = Warnings(trial, areas, areas == Sizes[^1] ? runs / 5 : runs);
                string Rate(Func<string[], bool> warns) => Percent((double)warnings.Count(warns) / warnings.Length);
                Row([
                    name,
                    $"{areas}",
                    .. Tests.Select(test => Rate(run => run.Contains(test))),
                    Rate(run => run.Length > 0),
                ]);
            }
        }
    }

    private static EstimateSet OnScale(TransformKind kind, double typical, double unit, int areas, Draws draws)
    {
        AreaDraw data = AreaDraw.Of(new Setting(areas, IsVarianceLarge: true), draws).On(kind, typical, unit);
        return Fit(data.Table, "y ~ x", new() { Transform = kind });
    }

    private static EstimateSet OnMap(int areas, Draws draws)
    {
        var setting = new Setting(areas, IsVarianceLarge: true);
        Table table = MixedDraw.OnMap(SpatialModel.BYM, setting, draws).Table;
        var dependence = new DependenceOptions { Neighbors = MixedDraw.Neighbors(setting) };
        return UnivariateEstimator.FayHerriot(table, Formula.Parse("y ~ x"), new(), new RunContext(), dependence);
    }

    private static Trial OfFamily(Family family, Effects effects) =>
        (areas, draws) =>
        {
            var data = new FamilyDraw(family, effects, Cases: 1) { Side = (int)Math.Round(Math.Sqrt(areas)) };
            return data.Fit(data.Draw(draws).Table);
        };
}
