using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The coverage of the unit-level model, judged against the figures of each area's own households.</summary>
internal static class UnitStudy
{
    private const int ReplicateCount = 100;

    private static readonly string[] Figures = ["Unit-level mean", "Census mean", "Census headcount", "Census gap"];

    [Study("coverage-units")]
    public static void Run()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(Figures, Trial(bootstraps: false), effort: 0.6);
        Coverage.PrintRows([.. Figures.Select(name => $"{name}, bootstrapped")], Trial(bootstraps: true), effort: 0.3);
    }

    public static Coverage.Trial Trial(bool bootstraps) =>
        (setting, draws, run) =>
        {
            // The mean of 7 households' log incomes has a sampling variance of 0.036.
            var households = new Households(setting.AllAreas, setting.IsVarianceLarge ? 0.06 : 0.004, draws);
            EstimateSet Finished(EstimateSet set) => bootstraps ? Bootstrapped(set, ReplicateCount, run) : set;
            EstimateSet byMeans = Finished(households.Fit("y ~ x", households.ByMeans));
            EstimateSet byCensus = Finished(households.Fit("income ~ x", households.ByCensus));
            return
            [
                Hits.Of(byMeans, households.Truth(Math.Log)),
                HitsOf(byCensus, 0, households.Truth(income => income)),
                HitsOf(byCensus, 1, households.Truth(income => income < Households.Line ? 1 : 0)),
                HitsOf(byCensus, 2, households.Truth(income => Math.Max(0, 1 - income / Households.Line))),
            ];
        };

    private static Hits HitsOf(EstimateSet set, int indicator, double[] truth)
    {
        double[] cells = [.. Enumerable.Repeat(double.NaN, set.Layout.Cells)];
        truth.CopyTo(set.Layout.Part(cells, indicator));
        return Hits.Of(set, cells);
    }
}
