using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>Intervals and MSEs on the original scale, when the model holds on the transformed one.</summary>
internal static class TransformStudy
{
    private const int Runs = 1_000,
        Areas = 100,
        BootstrapReplicates = 100;

    [Study("transforms")]
    public static void Run()
    {
        Header("Transform", "Direct estimates", "Analytic", "Bootstrap");
        (TransformKind Kind, double Centre, double Scale, bool IsBinomial)[] cases =
        [
            (TransformKind.Log, 10, 0.2, false),
            (TransformKind.Logit, -2, 0.35, false),
            (TransformKind.Arcsin, 0.4, 0.06, false),
            (TransformKind.Arcsin, 0.4, 0.06, true),
        ];
        foreach ((TransformKind kind, double centre, double scale, bool isBinomial) in cases)
        {
            Transform transform = Transform.Of(kind);
            var design = new Draws(91);
            double[] x = design.Uniforms(Areas),
                sizes = [.. x.Select(_ => 20.0 + design.Below(130))],
                psi = [.. sizes.Select(n => isBinomial ? 1 / (4 * n) : scale * scale * 70 / n)];
            Outcome[][] runs = Repeat<Outcome[]>(Runs, 92, (draws, run) =>
            {
                double[] z = [.. x.Select(value => centre + scale * (3 * value + draws.Normal()))],
                    truth = [.. z.Select(transform.Inverse)];
                double[] y =
                [
                    .. z.Select(
                        (value, d) =>
                            isBinomial
                                ? Enumerable.Range(0, (int)sizes[d]).Count(_ => draws.Chance(truth[d])) / sizes[d]
                                : transform.Inverse(value + draws.Normal(psi[d]))
                    ),
                ];
                Table table = TableOf(
                    ("y", y),
                    ("y_var", [.. y.Zip(psi, (value, v) => v / transform.ScaledVariance(value, 1))]),
                    ("n", sizes),
                    ("x", x)
                );
                EstimateSet fit = Fit(
                    table,
                    "y ~ x",
                    new ModelOptions { Transform = kind, SampleSize = isBinomial ? ["n"] : null }
                );
                return [Outcome.Of(fit, truth), Outcome.Of(Bootstrapped(fit, BootstrapReplicates, run), truth)];
            });
            IEnumerable<int> cells = Enumerable.Range(0, Areas);
            double mse = Outcome.TrueMse(runs.Select(run => run[0]), cells);
            Row([
                $"{kind}",
                isBinomial ? "binomial, with -SampleSize" : "normal on the model's scale",
                .. Enumerable.Range(0, 2).Select(set => Outcome.Quality(runs.Select(run => run[set]), cells, mse)),
            ]);
        }
    }
}
