using SaeTools.Engine.Resampling;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The bivariate model's gain, and the honesty of its four MSEs, by what an area has observed.</summary>
internal static class BivariateStudy
{
    private const int Runs = 10_000,
        BootstrapRuns = 1_000,
        BootstrapReplicates = 100;

    /// <summary>Area d belongs to the group at d % 10, which says what is observed of the first indicator's area.</summary>
    private static readonly string[] Groups =
    [
        "both",
        "both",
        "both",
        "both",
        "both",
        "own only",
        "own only",
        "other only",
        "other only",
        "neither",
    ];

    [Study("bivariate")]
    public static void Run()
    {
        Header("Areas", "Observed", "True MSE / univariate", "Analytic", "Direct", "TermToTerm", "BiasCorrected");
        foreach (int areas in (int[])[50, 200])
        {
            var design = new Draws(41);
            double[] x1 = design.Uniforms(areas),
                x2 = design.Uniforms(areas),
                v1 = design.Uniforms(areas, 0.5, 2),
                v2 = design.Uniforms(areas, 0.5, 2),
                covariance = [.. v1.Zip(v2, (a, b) => 0.2 * Math.Sqrt(a * b))];
            Outcome[][] runs = Repeat<Outcome[]>(Runs, 42, (draws, run) =>
            {
                double[] truth = new double[areas],
                    y1 = new double[areas],
                    y2 = new double[areas];
                for (int d = 0; d < areas; d++)
                {
                    ((double u1, double u2), (double e1, double e2)) = (
                        draws.Pair(2, 2, 0.7),
                        draws.Pair(v1[d], v2[d], 0.2)
                    );
                    truth[d] = 10 + 3 * x1[d] + u1;
                    y1[d] = Groups[d % 10] is "both" or "own only" ? truth[d] + e1 : double.NaN;
                    y2[d] = Groups[d % 10] is "both" or "other only" ? 5 - 2 * x2[d] + u2 + e2 : double.NaN;
                }
                Table table = TableOf(
                    ("y1", y1),
                    ("y1_var", v1),
                    ("y2", y2),
                    ("y2_var", v2),
                    ("y1_y2_cov", covariance),
                    ("x1", x1),
                    ("x2", x2)
                );
                EstimateSet pair = FitPair(table, "y1 ~ x1", "y2 ~ x2");
                EstimateSet[] sets =
                [
                    Fit(table, "y1 ~ x1"),
                    pair,
                    .. Enum.GetValues<BootstrapMethod>()
                        .Where(_ => run < BootstrapRuns)
                        .Select(method => Bootstrapped(pair, BootstrapReplicates, run, method)),
                ];
                return [.. sets.Select(set => Outcome.Of(set, truth))];
            });
            foreach (IGrouping<string, int> cells in Enumerable.Range(0, areas).GroupBy(d => Groups[d % 10]))
            {
                IEnumerable<Outcome> Of(int set) => runs.Where(run => set < run.Length).Select(run => run[set]);
                double mse = Outcome.TrueMse(Of(1), cells);
                Row([
                    $"{areas}",
                    cells.Key,
                    $"{mse / Outcome.TrueMse(Of(0), cells):0.00}",
                    .. Enumerable.Range(1, 4).Select(set => Outcome.Quality(Of(set), cells, mse)),
                ]);
            }
        }
    }
}
