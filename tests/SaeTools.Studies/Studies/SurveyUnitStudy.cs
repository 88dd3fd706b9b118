using SaeTools.Engine.Models;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Units;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The coverage of unit-level estimates from weighted samples of clusters.</summary>
internal static class SurveyUnitStudy
{
    /// <summary>About as much as house prices differ between postal districts.</summary>
    public const double Spread = 0.2;

    private const int Areas = 60;
    private const int Runs = 50;
    private const int ReplicateCount = 100;

    [Study("coverage-designs")]
    public static void Run()
    {
        Header("Survey and model", "Mean", "Headcount", "Gap", "Severity", "Gini", "Median", "Lowest fifth");
        static NestedErrorOptions Plain(NestedErrorOptions options) => options;
        static NestedErrorOptions Automatic(NestedErrorOptions options) => options with { Automatic = true };
        static NestedErrorOptions Logistic(NestedErrorOptions options) =>
            options with
            {
                Family = Family.Binomial,
                Transform = TransformKind.None,
                Figures = new(),
            };
        PrintRows("Clusters", draws => new(Areas, draws, isInformative: false), Plain);
        PrintRows("Informative weights", draws => new(Areas, draws, spread: Spread), Plain);
        PrintRows("With `-Automatic`", draws => new(Areas, draws, spread: Spread), Automatic);
        PrintRows("And zeros", draws => new(Areas, draws, hasZeros: true, spread: Spread), Automatic);
        PrintRows("0/1 outcome", draws => new(Areas, draws, spread: Spread), Logistic);
    }

    /// <returns>For each indicator, the hits of the areas and of the regions.</returns>
    public static (Hits Areas, Hits Regions)[] Measure(
        int runs,
        Func<Draws, ClusteredHouseholds> population,
        Func<NestedErrorOptions, NestedErrorOptions> choose
    )
    {
        (Hits, Hits)[] Trial(Draws draws, int run)
        {
            ClusteredHouseholds households = population(draws);
            NestedErrorOptions options = choose(households.ForIncomes);
            EstimateSet areas = households.Fit(options.Family is null ? "income ~ x" : "poor ~ x", options);
            var byRegion = new AggregateOptions("region", "PopulationSize");
            EstimateSet regions = Aggregator
                .Run([.. areas.Rows], byRegion, Replicates(ReplicateCount, run), new RunContext())[0]
                .Set;
            return
            [
                .. ByIndicator(areas, households.Truth(areas)).Zip(ByIndicator(regions, households.Truth(regions))),
            ];
        }
        return Repeat(runs, seed: 29, Trial)
            .Aggregate(
                (sums, next) => [.. sums.Zip(next, (sum, hits) => (sum.Item1 + hits.Item1, sum.Item2 + hits.Item2))]
            );
    }

    private static IEnumerable<Hits> ByIndicator(EstimateSet set, double[] truth) =>
        set.Origin.Names.Select(
            (_, k) =>
                Hits.Of(set, set.Layout.CellsOf(k), cell =>
                    set.Bound(cell, -1) <= truth[cell] && truth[cell] <= set.Bound(cell, 1)
                )
        );

    private static void PrintRows(
        string name,
        Func<Draws, ClusteredHouseholds> population,
        Func<NestedErrorOptions, NestedErrorOptions> choose
    )
    {
        (Hits Areas, Hits Regions)[] hits = Measure(Runs, population, choose);
        string[] blanks = [.. Enumerable.Repeat("", ClusteredHouseholds.AllFigures.Figures.Length - hits.Length)];
        Row([name, .. hits.Select(figure => figure.Areas.ToString()), .. blanks]);
        Row(["Its regions", .. hits.Select(figure => figure.Regions.ToString()), .. blanks]);
    }
}
