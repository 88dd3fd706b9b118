using SaeTools.Engine.Models.Local;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The three curved models against the line, each on a truth that it suits and on a straight one.</summary>
internal static class CurveStudy
{
    private const int Runs = 1_000,
        BootstrapRuns = 400,
        BootstrapReplicates = 100;

    [Study("curves")]
    public static void Run()
    {
        (string Name, Func<double, double> Mean) sine = ("sine", x => 2 * Math.Sin(2 * Math.PI * x)),
            steps = ("two steps", x => (x > 0.3 ? 2.5 : 0) + (x > 0.8 ? 2.5 : 0)),
            line = ("line", x => 3 * x);
        Func<Table, EstimateSet> Local(bool constant) =>
            table =>
                UnivariateEstimator.LocalPolynomial(
                    table,
                    Formula.Parse("y ~ x"),
                    new ModelOptions(),
                    new LocalOptions(ConstantVariance: constant),
                    new RunContext()
                );
        (string Name, Func<Table, EstimateSet> Fit, (string Name, Func<double, double> Mean)[] Truths)[] models =
        [
            ("s(x)", table => Fit(table, "y ~ s(x)"), [sine, line]),
            ("mono(x)", table => Fit(table, "y ~ mono(x)"), [steps, line]),
            ("local", Local(false), [sine, line]),
            ("local, constant variance", Local(true), [sine]),
        ];
        Header("Model", "Truth", "Areas", "True MSE / linear", "Analytic", "Bootstrap");
        foreach (
            var (model, curve, areas) in from model in models
            from curve in model.Truths
            from areas in (int[])[60, 200]
            select (model, curve, areas)
        )
        {
            var design = new Draws(51);
            double[] x = design.Uniforms(areas),
                psi = design.Uniforms(areas, 0.3, 1.5);
            Outcome[][] runs = Repeat<Outcome[]>(Runs, 52, (draws, run) =>
            {
                double[] truth = [.. x.Select(value => curve.Mean(value) + draws.Normal(0.5))];
                Table table = TableOf(
                    ("y", [.. truth.Zip(psi, (mean, v) => mean + draws.Normal(v))]),
                    ("y_var", psi),
                    ("x", x)
                );
                EstimateSet curved = model.Fit(table);
                EstimateSet[] sets =
                    run < BootstrapRuns
                        ? [Fit(table, "y ~ x"), curved, Bootstrapped(curved, BootstrapReplicates, run)]
                        : [Fit(table, "y ~ x"), curved];
                return [.. sets.Select(set => Outcome.Of(set, truth))];
            });
            IEnumerable<int> cells = Enumerable.Range(0, areas);
            double mse = Outcome.TrueMse(runs.Select(run => run[1]), cells);
            Row(
                model.Name,
                curve.Name,
                $"{areas}",
                $"{mse / Outcome.TrueMse(runs.Select(run => run[0]), cells):0.00}",
                Outcome.Quality(runs.Select(run => run[1]), cells, mse),
                Outcome.Quality(runs[..BootstrapRuns].Select(run => run[2]), cells, mse)
            );
        }
    }
}
