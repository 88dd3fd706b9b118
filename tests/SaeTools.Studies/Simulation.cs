using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Resampling;

namespace SaeTools.Studies;

/// <summary>What the studies and the engine's tests share.</summary>
internal static class Simulation
{
    /// <summary>A table of areas A0, A1 and so on.</summary>
    public static Table TableOf(params (string Name, double[] Values)[] columns) =>
        new(
            [
                Column.Of("Area", columns[0].Values.Select((_, d) => $"A{d}")),
                .. columns.Select(column => new Column(column.Name, column.Values)),
            ],
            columns[0].Values.Length
        );

    public static EstimateSet Fit(Table table, string formula, ModelOptions? options = null) =>
        UnivariateEstimator.FayHerriot(table, Formula.Parse(formula), options ?? new ModelOptions(), new RunContext());

    public static EstimateSet FitLocal(Table table, LocalOptions local, string formula = "y ~ x") =>
        UnivariateEstimator.LocalPolynomial(table, Formula.Parse(formula), new ModelOptions(), local, new RunContext());

    public static EstimateSet FitPair(Table table, string first, string second, ModelOptions? options = null) =>
        BivariateEstimator.Estimate(
            table,
            [Formula.Parse(first), Formula.Parse(second)],
            new SamplingCorrelation(),
            options ?? new ModelOptions(),
            new RunContext()
        );

    /// <summary>Runs on all cores, each with a stream of its own.</summary>
    public static T[] Repeat<T>(int runs, int seed, Func<Draws, int, T> run) =>
        Workers.Map([.. Enumerable.Range(0, runs)], i => run(new Draws(seed, i), i));

    /// <summary>Negative seeds keep a run's replicates apart from every stream of data.</summary>
    public static ReplicateOptions Replicates(int count, int run) => new(count, -1 - run, Threads: 1);

    public static EstimateSet Bootstrapped(EstimateSet set, int count, int run, BootstrapMethod? method = null) =>
        Bootstrap.Run(set, method, Replicates(count, run), new RunContext());

    public static void Header(params string[] cells)
    {
        Console.WriteLine();
        Row(cells);
        Row([.. cells.Select(_ => "---")]);
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Signed(double share) => $"{100 * share:+0.0;-0.0;0.0}%";

    public static string Percent(double share) => $"{100 * share:0.0}%";
}

/// <summary>One run's errors, estimated MSEs and interval hits, cell by cell.</summary>
internal sealed record Outcome(double[] Error, double[] Mse, bool[] Covered)
{
    public static Outcome Of(EstimateSet set, double[] truth) =>
        new(
            [.. truth.Select((value, cell) => set.Estimate[cell] - value)],
            set.Mse,
            [.. truth.Select((value, cell) => set.Bound(cell, -1) <= value && value <= set.Bound(cell, 1))]
        );

    public static double TrueMse(IEnumerable<Outcome> runs, IEnumerable<int> cells) =>
        runs.Average(run => cells.Average(cell => run.Error[cell] * run.Error[cell]));

    /// <summary>The relative bias of the estimated MSE, and the coverage.</summary>
    public static string Quality(IEnumerable<Outcome> runs, IEnumerable<int> cells, double trueMse)
    {
        double estimatedMse = runs.Average(run => cells.Average(cell => run.Mse[cell]));
        double coverage = runs.Average(run => cells.Average(cell => run.Covered[cell] ? 1.0 : 0));
        return $"{Simulation.Signed(estimatedMse / trueMse - 1)}, {coverage:0.000}";
    }
}
