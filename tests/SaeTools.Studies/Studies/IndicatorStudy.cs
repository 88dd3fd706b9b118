using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>
/// Whether the intervals of several indicators cover, and what to do with a covariate that is an estimate.
/// </summary>
internal static class IndicatorStudy
{
    private const int BootstrapReplicates = 50;
    private const int CovariateAreas = 100;
    private const int CovariateRuns = 500;

    [Study("coverage-indicators")]
    public static void RunCoverage()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(["Two indicators", "Two indicators, bootstrapped"], Trial(2), effort: 0.6, leastRuns: 100);
        Coverage.PrintRows(["Four indicators", "Four indicators, bootstrapped"], Trial(4), effort: 0.15, leastRuns: 40);
    }

    [Study("estimated-covariate")]
    public static void RunCovariate()
    {
        Header(
            "Sampling correlation",
            "Covariate's errors",
            "True MSE, response / exact",
            "As if exact",
            "As a response"
        );
        PrintCovariate(samplingCorrelation: 0);
        PrintCovariate(samplingCorrelation: 0.5);
    }

    /// <summary>Each indicator is missing in a different fifth of the sampled areas.</summary>
    public static Coverage.Trial Trial(int indicators) =>
        (setting, draws, run) =>
        {
            var effects = JointProblem.Exchangeable(indicators, setting.Variance, 0.6);
            static bool IsObserved(int indicator, int d) => Setting.IsSampled(d) && d % 6 != indicator;
            JointProblem problem = JointProblem.Draw(draws, setting.AllAreas, effects, IsObserved);
            double[] truth = [.. problem.Truth.SelectMany(values => values)];
            EstimateSet fit = problem.Fit();
            return [Hits.Of(fit, truth), Hits.Of(Bootstrapped(fit, BootstrapReplicates, run), truth)];
        };

    /// <summary>The true y is the true z plus an effect. Every other area's estimate of z is noisy.</summary>
    private static void PrintCovariate(double samplingCorrelation)
    {
        int[] areas = [.. Enumerable.Range(0, CovariateAreas)];
        double[] zVariance = [.. areas.Select(d => d % 2 == 0 ? 0.1 : 3)];
        (Outcome AsExact, Outcome AsResponse)[] runs = Repeat(CovariateRuns, seed: 43, (draws, _) =>
        {
            double[] yVariance = draws.Uniforms(CovariateAreas, 0.5, 2);
            double[] trueZ = [.. areas.Select(_ => draws.Normal(2))];
            double[] truth = [.. trueZ.Select(z => 20 + z + draws.Normal(0.5))];
            (double Y, double Z)[] errors =
            [
                .. areas.Select(d => draws.Pair(yVariance[d], zVariance[d], samplingCorrelation)),
            ];
            Table table = TableOf(
                ("y", [.. areas.Select(d => truth[d] + errors[d].Y)]),
                ("z", [.. areas.Select(d => trueZ[d] + errors[d].Z)]),
                ("y_var", yVariance),
                ("z_var", zVariance),
                ("y_z_cov", [.. areas.Select(d => samplingCorrelation * Math.Sqrt(yVariance[d] * zVariance[d]))])
            );
            return (Outcome.Of(Fit(table, "y ~ z"), truth), Outcome.Of(FitPair(table, "y ~ 1", "z ~ 1"), truth));
        });
        foreach (IGrouping<string, int> cells in areas.GroupBy(d => zVariance[d] < 1 ? "small" : "large"))
        {
            double asExact = Outcome.TrueMse(runs.Select(run => run.AsExact), cells);
            double asResponse = Outcome.TrueMse(runs.Select(run => run.AsResponse), cells);
            Row(
                $"{samplingCorrelation}",
                cells.Key,
                $"{asResponse / asExact:0.00}",
                Outcome.Quality(runs.Select(run => run.AsExact), cells, asExact),
                Outcome.Quality(runs.Select(run => run.AsResponse), cells, asResponse)
            );
        }
    }
}
