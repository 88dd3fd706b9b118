using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>What the automatic model loses against a fit that knows the true model, and how often it covers.</summary>
internal static class AutomaticStudy
{
    private static readonly int[] Sizes = [10, 20, 50, 100, 300];

    [Study("automatic")]
    public static void Run()
    {
        Header(["Errors", "Values", .. Sizes.Select(areas => $"{areas} areas")]);
        foreach (ErrorShape errors in Enum.GetValues<ErrorShape>())
        {
            foreach (double level in new[] { 0, 25 })
            {
                string Cell(int areas)
                {
                    (double loss, Hits hits) = Measure(
                        new AutomaticDraw(areas, errors) { Level = level },
                        6_000 / areas
                    );
                    return $"{Signed(loss)}; {hits}";
                }
                Row([$"{errors}", level == 0 ? "About 0" : "Positive", .. Sizes.Select(Cell)]);
            }
        }
    }

    /// <returns>How much larger its MSE is than that of the true model's fit, and its hits.</returns>
    public static (double Loss, Hits Hits) Measure(AutomaticDraw model, int runs)
    {
        (double Own, double Oracle, Hits Hits)[] results = Repeat(runs, model.Areas, (draws, _) =>
        {
            AreaDraw data = model.Draw(draws);
            double Squares(EstimateSet set) => set.Estimate.Zip(data.Truth, (a, b) => (a - b) * (a - b)).Sum();
            EstimateSet automatic = Fit(data.Table, model.Formula, AutomaticDraw.Options);
            return (
                Squares(automatic),
                Squares(Fit(data.Table, AutomaticDraw.TrueFormula)),
                Hits.Of(automatic, data.Truth)
            );
        });
        double loss = results.Sum(run => run.Own) / results.Sum(run => run.Oracle) - 1;
        return (loss, results.Aggregate(default(Hits), (sum, run) => sum + run.Hits));
    }
}
