using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Reports;

namespace SaeTools.Engine.Tests;

/// <summary>Tiny, tied, constant and wildly scaled tables end in finite estimates or in one of our errors.</summary>
public class ModelFuzzTests
{
    private const int ModelKinds = 7;
    private const int RunsPerReport = 11;

    [Fact]
    public void Models() =>
        Repeat(TextFuzzer.Runs / 10, 3, (draws, run) => TextFuzzer.Ends($"problem {run}", () => Run(draws, run)));

    private static void Run(Draws draws, int run)
    {
        int kind = run % ModelKinds;
        Table table = WildTable(draws, isPositive: run % 3 == 0);

        // Only the linear model, kind 0, has all four methods.
        var options = new ModelOptions
        {
            Method = (FitMethod)draws.Below(kind == 0 ? 4 : 2),
            ZeroVarianceIsExact = draws.Chance(0.5),
            Transform = run % 6 == 0 ? TransformKind.Log : TransformKind.None,
        };
        EstimateSet fit = kind switch
        {
            0 => Fit(table, "y ~ x + z", options),
            1 => Fit(table, "y ~ s(x) + s(z)", options),
            2 => Fit(table, "y ~ mono(x) + mono(z)", options),
            3 or 4 => FitPair(table, "y ~ x", "b ~ 1", options),
            5 => FitLocally(table, "y ~ x", options, draws),
            _ => FitLocally(table, "y ~ x + z", options, draws),
        };
        AssertFinite(fit);
        AssertFinite(Bootstrapped(fit, 10, run));
        if (run % RunsPerReport == 0)
            Report(fit, run);
    }

    private static Table WildTable(Draws draws, bool isPositive)
    {
        int areas = 3 + draws.Below(25);
        return TableOf(
            ("y", WildColumn(draws, areas, isPositive)),
            ("y_var", WildColumn(draws, areas, isPositive: true)),
            ("b", WildColumn(draws, areas, isPositive)),
            ("b_var", WildColumn(draws, areas, isPositive: true)),
            ("x", WildColumn(draws, areas, isPositive: false)),
            ("z", WildColumn(draws, areas, isPositive: false))
        );
    }

    private static double[] WildColumn(Draws draws, int areas, bool isPositive)
    {
        double scale = draws.Chance(0.7) ? 1 : Math.Pow(10, draws.Uniform(-12, 12));
        double spread = draws.Chance(0.8) ? 1 : 8 * draws.Below(2);
        int decimals = draws.Chance(0.3) ? 0 : 9;
        double shareOfGaps = draws.Chance(0.3) ? 0.3 : 0;

        double Cell()
        {
            if (draws.Chance(shareOfGaps))
                return double.NaN;
            double normal = spread * draws.Normal();
            return scale * Math.Round(isPositive ? Math.Exp(normal) : normal, decimals);
        }
        return draws.Uniforms(areas).Map(_ => Cell());
    }

    private static EstimateSet FitLocally(Table table, string formula, ModelOptions options, Draws draws)
    {
        var local = new LocalOptions(draws.Below(3));
        return UnivariateEstimator.LocalPolynomial(table, Formula.Parse(formula), options, local, new RunContext());
    }

    private static void AssertFinite(EstimateSet set)
    {
        foreach (int cell in set.Cells.Where(cell => set.Source[cell] != EstimateSource.None))
        {
            double estimate = set.Estimate[cell];
            double mse = set.Mse[cell];
            Assert.True(double.IsFinite(estimate) && mse >= 0, $"{estimate}, {mse}");
        }
    }

    private static void Report(EstimateSet fit, int seed)
    {
        var context = new RunContext();
        var checks = ModelChecker.Run(fit, Replicates(10, seed), context);
        new HtmlReport([new(fit, [.. fit.Cells], checks)], "").Write(Stream.Null, context);
    }
}
