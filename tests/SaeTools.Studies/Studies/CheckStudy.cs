using SaeTools.Engine.Diagnostics;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>How often each check warns, on correct models and on models with one fault.</summary>
internal static class CheckStudy
{
    private const int Runs = 1_000,
        BootstrapReplicates = 200;

    /// <summary>An area's direct estimate and its stated variance, from its index, its x and its true sampling variance.</summary>
    private delegate (double Y, double Variance) Area(int d, double x, double psi, Draws draws);

    [Study("checks")]
    public static void Run()
    {
        static (double, double) Correct(int d, double x, double psi, Draws draws) =>
            (3 * x + draws.Normal(1 + psi), psi);
        (string Name, int Areas, string Formula, Area Draw)[] cases =
        [
            ("Correct", 40, "y ~ x", Correct),
            ("Correct", 150, "y ~ x", Correct),
            ("Correct, s = 0.1", 150, "y ~ x", (_, x, psi, draws) => (3 * x + draws.Normal(0.1 + psi), psi)),
            ("Correct, s(x) on a sine", 150, "y ~ s(x)", (_, x, psi, draws) =>
                (2 * Math.Sin(2 * Math.PI * x) + draws.Normal(1 + psi), psi)
            ),
            ("Correct, mono(x) on a step", 150, "y ~ mono(x)", (_, x, psi, draws) =>
                ((x > 0.5 ? 3 : 0) + draws.Normal(1 + psi), psi)
            ),
            ("Stated variance rises with the error", 150, "y ~ x", (_, x, psi, draws) =>
                draws.Normal() is var z ? (3 * x + draws.Normal() + z * Math.Sqrt(psi), psi * Math.Exp(z)) : default
            ),
            ("Variances stated 3 times too large", 150, "y ~ x", (_, x, psi, draws) =>
                (3 * x + draws.Normal(1 + psi), 3 * psi)
            ),
            ("Variances stated 5 times too small", 150, "y ~ x", (_, x, psi, draws) =>
                (3 * x + draws.Normal(1 + 5 * psi), psi)
            ),
            ("Lognormal area effects", 150, "y ~ x", (_, x, psi, draws) =>
                (3 * x + Math.Exp(draws.Normal()) + draws.Normal(psi), psi)
            ),
            ("One area 6 deviations out", 150, "y ~ x", (d, x, psi, draws) =>
                (3 * x + (d == 0 ? 6 * Math.Sqrt(1 + psi) : 0) + draws.Normal(1 + psi), psi)
            ),
            ("An arch fitted by a line", 150, "y ~ x", (_, x, psi, draws) =>
                (3 * x + 2 * Math.Sin(Math.PI * x) + draws.Normal(1 + psi), psi)
            ),
        ];
        string[] checks = ["BiasRegression", "Wald", "Normality", "Outliers", "Curvature"];
        Header(["Data", "Areas", .. checks]);
        foreach ((string name, int areas, string formula, Area draw) in cases)
        {
            IReadOnlyList<CheckResult>[] runs = Repeat(Runs, 81, (draws, run) =>
            {
                double[] x = draws.Uniforms(areas);
                (double Y, double Variance)[] data =
                [
                    .. x.Select((value, d) => draw(d, value, Math.Exp(draws.Uniform(-1.6, 1.6)), draws)),
                ];
                Table table = TableOf(
                    ("y", [.. data.Select(area => area.Y)]),
                    ("y_var", [.. data.Select(area => area.Variance)]),
                    ("x", x)
                );
                return ModelChecker.Run(Fit(table, formula), Replicates(BootstrapReplicates, run), new RunContext());
            });
            IEnumerable<CheckStatus[]> statuses = checks.Select(check =>
                runs.Select(run => run.Single(result => result.Check == check).Status).ToArray()
            );
            Row([
                name,
                $"{areas}",
                .. statuses.Select(own =>
                    own[0] == CheckStatus.Info
                        ? "not tested"
                        : Percent(own.Average(status => status == CheckStatus.Warn ? 1 : 0))
                ),
            ]);
        }
    }
}
