using SaeTools.Engine.Models.Binomial;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>The coverage of the binomial-logit model, on counts of cases among 10 to 60 people.</summary>
internal static class BinomialStudy
{
    private const int ReplicateCount = 50;

    public static ModelOptions Options { get; } = new() { Transform = TransformKind.Logit, SampleSize = ["n"] };

    public static EstimateSet Estimate(Table table, string formula, RunContext? context = null) =>
        UnivariateEstimator.FayHerriot(table, Formula.Parse(formula), Options, context ?? new RunContext());

    [Study("coverage-binomial")]
    public static void Run()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(["Binomial, shares near 0.1"], Trial(0.1, bootstraps: false));
        Coverage.PrintRows(["Binomial, shares near 0.02"], Trial(0.02, bootstraps: false));
        Coverage.PrintRows(["Binomial, shares near 0.1, bootstrapped"], Trial(0.1, bootstraps: true), effort: 0.4);
    }

    public static Coverage.Trial Trial(double typical, bool bootstraps) =>
        (setting, draws, run) =>
        {
            // The logit of a share near 0.1 among 35 people has a sampling variance of 0.3.
            double variance = setting.IsVarianceLarge ? 0.5 : 0.04;
            (Table table, double[] truth) = Shares(setting.AllAreas, typical, variance, draws);
            try
            {
                EstimateSet set = Estimate(table, "y ~ x");
                return [Hits.Of(bootstraps ? Bootstrapped(set, ReplicateCount, run) : set, truth)];
            }
            catch (SaeException) when (table.Require("y") is var y && CountWithCases(y) <= 1)
            {
                // With cases in one area or none there may be no fit, and so no interval to judge.
                return [default];
            }
        };

    public static (Table Table, double[] Truth) Shares(int areas, double typical, double variance, Draws draws)
    {
        double[] x = draws.Uniforms(areas, -0.5, 0.5);
        double[] sizes = [.. x.Select(_ => 10.0 + draws.Below(51))];
        double intercept = Math.Log(typical / (1 - typical));
        double[] truth = [.. x.Select(value => LogitPosterior.Logistic(intercept + value + draws.Normal(variance)))];
        double Share(int d) => Enumerable.Range(0, (int)sizes[d]).Count(_ => draws.Chance(truth[d])) / sizes[d];
        double[] y = [.. x.Select((_, d) => Setting.IsSampled(d) ? Share(d) : double.NaN)];
        return (TableOf(("y", y), ("n", sizes), ("x", x)), truth);
    }

    private static int CountWithCases(Column shares) =>
        Enumerable.Range(0, shares.Count).Count(d => shares[d] is > 0.0);
}
