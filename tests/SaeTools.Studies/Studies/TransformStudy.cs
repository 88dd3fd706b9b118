using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>Intervals and MSEs on the original scale, when the model holds on the transformed one.</summary>
internal static class TransformStudy
{
    private const int Runs = 1_000;
    private const int Areas = 100;
    private const int BootstrapReplicates = 100;

    /// <summary>At this sample size, the sampling variance equals the area variance.</summary>
    private const double EvenSize = 70;

    private static readonly Case[] Cases =
    [
        new(TransformKind.Log, Centre: 10, Scale: 0.2, IsBinomial: false),
        new(TransformKind.Logit, Centre: -2, Scale: 0.35, IsBinomial: false),
        new(TransformKind.Arcsin, Centre: 0.4, Scale: 0.06, IsBinomial: false),
        new(TransformKind.Arcsin, Centre: 0.4, Scale: 0.06, IsBinomial: true),
    ];

    [Study("transforms")]
    public static void Run()
    {
        var design = new Draws(91);
        double[] x = design.Uniforms(Areas);
        double[] sizes = [.. x.Select(_ => 20.0 + design.Below(130))];
        IEnumerable<int> cells = Enumerable.Range(0, Areas);

        Header("Transform", "Direct estimates", "Analytic", "Bootstrap");
        foreach (Case setting in Cases)
        {
            (Outcome Analytic, Outcome Bootstrap)[] runs = Repeat(Runs, 92, (draws, run) =>
                RunOnce(setting, x, sizes, draws, run)
            );
            double mse = Outcome.TrueMse(runs.Select(run => run.Analytic), cells);
            Row(
                $"{setting.Kind}",
                setting.IsBinomial ? "binomial, with -SampleSize" : "normal on the model's scale",
                Outcome.Quality(runs.Select(run => run.Analytic), cells, mse),
                Outcome.Quality(runs.Select(run => run.Bootstrap), cells, mse)
            );
        }
    }

    private static (Outcome Analytic, Outcome Bootstrap) RunOnce(
        Case setting,
        double[] x,
        double[] sizes,
        Draws draws,
        int run
    )
    {
        Transform transform = Transform.Of(setting.Kind);
        double[] scaledTruth = [.. x.Select(value => setting.Centre + setting.Scale * (3 * value + draws.Normal()))];
        double[] truth = [.. scaledTruth.Select(transform.Inverse)];

        double[] y = new double[Areas];
        double[] variance = new double[Areas];
        for (int d = 0; d < Areas; d++)
        {
            double psi = setting.ScaledSamplingVariance(sizes[d]);
            y[d] = setting.IsBinomial
                ? SampleShare(truth[d], (int)sizes[d], draws)
                : transform.Inverse(scaledTruth[d] + draws.Normal(psi));
            variance[d] = psi / transform.ScaledVariance(y[d], 1);
        }

        Table table = TableOf(("y", y), ("y_var", variance), ("n", sizes), ("x", x));
        var options = new ModelOptions { Transform = setting.Kind, SampleSize = setting.IsBinomial ? ["n"] : null };
        EstimateSet fit = Fit(table, "y ~ x", options);
        return (Outcome.Of(fit, truth), Outcome.Of(Bootstrapped(fit, BootstrapReplicates, run), truth));
    }

    private static double SampleShare(double probability, int size, Draws draws) =>
        (double)Enumerable.Range(0, size).Count(_ => draws.Chance(probability)) / size;

    /// <param name="Scale">The standard deviation of the area effects.</param>
    private sealed record Case(TransformKind Kind, double Centre, double Scale, bool IsBinomial)
    {
        public double ScaledSamplingVariance(double size) =>
            IsBinomial ? 1 / (4 * size) : Scale * Scale * EvenSize / size;
    }
}
