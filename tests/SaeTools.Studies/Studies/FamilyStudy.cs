using SaeTools.Engine.Models;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The coverage of every family with every effect, and the bias of the estimates' total.</summary>
internal static class FamilyStudy
{
    private static readonly double[] Cases = [1, 10, 100];

    private static readonly Effects[] EffectSets =
    [
        Effects.None,
        Effects.Neighbors,
        Effects.Periods,
        Effects.Groups,
        Effects.Curve,
        Effects.Cells,
        Effects.All,
    ];

    [Study("coverage-families")]
    public static void Run()
    {
        Header(["Family", "Effects", .. Cases.Select(cases => $"{cases} cases an area")]);
        foreach (Family family in new[] { Family.Poisson, Family.Binomial, Family.Gamma })
        {
            foreach (Effects effects in EffectSets)
                PrintRow($"{family}", effects, cases => new FamilyDraw(family, effects, cases));
        }
        PrintRow("Poisson, the lower third suppressed", Effects.Neighbors, cases => new FamilyDraw(
            Family.Poisson,
            Effects.Neighbors,
            cases
        )
        {
            AtMost = Math.Floor(0.7 * cases),
        });
    }

    /// <summary>The hits, and the relative bias of the weighted total.</summary>
    public static (Hits Hits, double Bias) Measure(FamilyDraw model, int runs)
    {
        (Hits Hits, double Total, double Truth)[] results = Repeat(runs, (int)model.Cases, (draws, _) =>
        {
            AreaDraw data = model.Draw(draws);
            EstimateSet set = model.Fit(data.Table);
            double Total(double[] values) => values.Zip(data["w"], (value, weight) => value * weight).Sum();
            return (Hits.Of(set, data.Truth), Total(set.Estimate), Total(data.Truth));
        });
        Hits hits = results.Aggregate(default(Hits), (sum, run) => sum + run.Hits);
        return (hits, results.Sum(run => run.Total) / results.Sum(run => run.Truth) - 1);
    }

    private static void PrintRow(string name, Effects effects, Func<double, FamilyDraw> modelOf)
    {
        // One case an area needs many runs to show a bias of 2%.
        int Runs(double cases) => (cases > 1 ? 40 : 160) / (effects == Effects.All ? 4 : 1);
        string Cell(double cases)
        {
            (Hits hits, double bias) = Measure(modelOf(cases), Runs(cases));
            return $"{hits}; {Signed(bias)}";
        }
        Row([name, $"{effects}", .. Cases.Select(Cell)]);
    }
}
