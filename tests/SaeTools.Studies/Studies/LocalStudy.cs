using SaeTools.Engine.Models.Local;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>Whether the local polynomial's intervals cover, and what a bandwidth for each area gains.</summary>
internal static class LocalStudy
{
    private const int BootstrapReplicates = 50;

    private static readonly Truth[] Truths =
    [
        new("line", x => 3 * x, _ => 0.5),
        new("sine", x => 2 * Math.Sin(2 * Math.PI * x), _ => 0.5),
        new("sharp peak", Peak, _ => 0.5),
        new("slowing wave", x => 3 * Math.Sin(5 / (x + 0.3)), _ => 0.5),
        new("line, variance 0.2 then 4", x => 3 * x, x => x < 0.7 ? 0.2 : 4),
    ];

    [Study("coverage-local")]
    public static void RunCoverage()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(["Local", "Local, bootstrapped"], Trial(new()), effort: 0.5);
        string[] eachArea = ["Local bandwidths", "Local bandwidths, bootstrapped"];
        Coverage.PrintRows(eachArea, Trial(new(LocalBandwidth: true)), effort: 0.5);
        string[] constant = ["Local, constant variance", "Local, constant variance, bootstrapped"];
        Coverage.PrintRows(constant, Trial(new(ConstantVariance: true)));
    }

    [Study("bandwidths")]
    public static void RunBandwidths()
    {
        Header("Truth", "Areas", "True MSE of the mean", "Of the estimates", "One bandwidth", "Each area's");
        foreach (Truth truth in Truths)
        {
            PrintComparison(truth, areas: 60, runs: 500);
            PrintComparison(truth, areas: 500, runs: 100);
        }
    }

    public static double Peak(double x) => 2 * x + 5 * Math.Exp(-Math.Pow((x - 0.5) / 0.04, 2) / 2);

    public static Coverage.Trial Trial(LocalOptions options) =>
        (setting, draws, run) =>
        {
            AreaDraw data = AreaDraw.Of(setting, draws, x => 2 * Math.Sin(5 * x));
            EstimateSet fit = FitLocal(data.Table, options);
            return [Hits.Of(fit, data.Truth), Hits.Of(Bootstrapped(fit, BootstrapReplicates, run), data.Truth)];
        };

    private static void PrintComparison(Truth truth, int areas, int runs)
    {
        Result[][] results = Repeat<Result[]>(runs, seed: 53, (draws, _) =>
        {
            double[] x = draws.Uniforms(areas);
            double[] psi = draws.Uniforms(areas, 0.3, 1.5);
            double[] values = [.. x.Select(at => truth.Mean(at) + draws.Normal(truth.Variance(at)))];
            double[] y = [.. values.Zip(psi, (value, v) => value + draws.Normal(v))];
            Result Of(bool isLocal)
            {
                EstimateSet fit = FitLocal(TableOf(("y", y), ("y_var", psi), ("x", x)), new(LocalBandwidth: isLocal));
                double meanError = x.Zip(fit.Synthetic, (at, mean) => Math.Pow(mean - truth.Mean(at), 2)).Average();
                return new Result(Outcome.Of(fit, values), meanError);
            }
            return [Of(isLocal: false), Of(isLocal: true)];
        });
        IEnumerable<int> cells = Enumerable.Range(0, areas);
        IEnumerable<Outcome> Outcomes(int fit) => results.Select(run => run[fit].Outcome);
        double Mse(int fit) => Outcome.TrueMse(Outcomes(fit), cells);
        Row(
            truth.Name,
            $"{areas}",
            $"{results.Sum(run => run[1].MeanError) / results.Sum(run => run[0].MeanError):0.00}",
            $"{Mse(1) / Mse(0):0.00}",
            Outcome.Quality(Outcomes(0), cells, Mse(0)),
            Outcome.Quality(Outcomes(1), cells, Mse(1))
        );
    }

    private sealed record Truth(string Name, Func<double, double> Mean, Func<double, double> Variance);

    private sealed record Result(Outcome Outcome, double MeanError);
}
