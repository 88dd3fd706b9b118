using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The three curved models against the line, each on a truth that it suits and on a straight one.</summary>
internal static class CurveStudy
{
    private const int Runs = 1_000;
    private const int BootstrapRuns = 400;
    private const int BootstrapReplicates = 100;
    private const double AreaVariance = 0.5;

    private static readonly int[] AreaCounts = [60, 200];

    private static readonly Curve Sine = new("sine", x => 2 * Math.Sin(2 * Math.PI * x));
    private static readonly Curve Steps = new("two steps", x => (x > 0.3 ? 2.5 : 0) + (x > 0.8 ? 2.5 : 0));
    private static readonly Curve Line = new("line", x => 3 * x);

    private static readonly Model[] Models =
    [
        new("s(x)", table => Fit(table, "y ~ s(x)"), [Sine, Line]),
        new("mono(x)", table => Fit(table, "y ~ mono(x)"), [Steps, Line]),
        new("local", table => FitLocal(table, new()), [Sine, Line]),
        new("local, constant variance", table => FitLocal(table, new(ConstantVariance: true)), [Sine]),
    ];

    [Study("curves")]
    public static void Run()
    {
        Header("Model", "Truth", "Areas", "True MSE / linear", "Analytic", "Bootstrap");
        foreach (Model model in Models)
        {
            foreach (Curve curve in model.Truths)
            {
                foreach (int areas in AreaCounts)
                    PrintRow(model, curve, areas);
            }
        }
    }

    private static void PrintRow(Model model, Curve curve, int areas)
    {
        var design = new Draws(51);
        double[] x = design.Uniforms(areas);
        double[] psi = design.Uniforms(areas, 0.3, 1.5);

        Outcomes RunOnce(Draws draws, int run)
        {
            double[] truth = [.. x.Select(value => curve.Mean(value) + draws.Normal(AreaVariance))];
            double[] y = [.. truth.Zip(psi, (mean, v) => mean + draws.Normal(v))];
            Table table = TableOf(("y", y), ("y_var", psi), ("x", x));
            EstimateSet curved = model.Fit(table);
            Outcome? bootstrap =
                run < BootstrapRuns ? Outcome.Of(Bootstrapped(curved, BootstrapReplicates, run), truth) : null;
            return new Outcomes(Outcome.Of(Fit(table, "y ~ x"), truth), Outcome.Of(curved, truth), bootstrap);
        }
        Outcomes[] runs = Repeat(Runs, 52, RunOnce);

        IEnumerable<int> cells = Enumerable.Range(0, areas);
        double mse = Outcome.TrueMse(runs.Select(run => run.Analytic), cells);
        double linearMse = Outcome.TrueMse(runs.Select(run => run.Linear), cells);
        Row(
            model.Name,
            curve.Name,
            $"{areas}",
            $"{mse / linearMse:0.00}",
            Outcome.Quality(runs.Select(run => run.Analytic), cells, mse),
            Outcome.Quality(runs.Select(run => run.Bootstrap).OfType<Outcome>(), cells, mse)
        );
    }

    private sealed record Curve(string Name, Func<double, double> Mean);

    private sealed record Model(string Name, Func<Table, EstimateSet> Fit, Curve[] Truths);

    private sealed record Outcomes(Outcome Linear, Outcome Analytic, Outcome? Bootstrap);
}
