using SaeTools.Engine.Models.Robust;
using static SaeTools.Studies.Simulation;

namespace SaeTools.Studies;

/// <summary>What -Robust gains with outlying areas and loses without, and whether its intervals cover.</summary>
internal static class RobustStudy
{
    private const double OutlierShare = 0.08;

    /// <summary>
    /// What an outlier's effect has beyond the others' variance: 20 times a typical sampling variance.
    /// </summary>
    private const double OutlierVariance = 25;
    private const int BootstrapReplicates = 50;

    [Study("coverage-robust")]
    public static void RunCoverage()
    {
        Coverage.PrintHeader();
        Coverage.PrintRows(
            [
                "Robust",
                "Robust, bootstrapped",
                "Robust, areas named as outlying",
                "Robust, true outliers",
                "Linear, true outliers",
            ],
            WithOutliers,
            effort: 0.6
        );
        Coverage.PrintRows(["Robust without outliers"], WithoutOutliers);
    }

    [Study("robust")]
    public static void RunAccuracy()
    {
        Header("Areas", "Area variance", "Outliers", "Mixture chosen", "True MSE / linear", "In outliers", "Analytic");
        foreach (double share in (double[])[OutlierShare, 0])
        {
            foreach (Setting setting in Setting.All)
                PrintAccuracy(setting, share);
        }
    }

    public static Hits[] WithOutliers(Setting setting, Draws draws, int run)
    {
        (AreaDraw data, bool[] isOutlier) = Draw(setting, draws, OutlierShare);
        double[] outliersTruth = [.. data.Truth.Select((truth, d) => isOutlier[d] ? truth : double.NaN)];
        EstimateSet fit = Fit(data.Table);
        bool IsNamed(int d) => fit.RequireModel("").Fit is RobustFit mixture && mixture.IsOutlying(d);
        return
        [
            Hits.Of(fit, data.Truth),
            Hits.Of(Bootstrapped(fit, BootstrapReplicates, run), data.Truth),
            Hits.Of(fit, [.. data.Truth.Select((truth, d) => IsNamed(d) ? truth : double.NaN)]),
            Hits.Of(fit, outliersTruth),
            Hits.Of(Simulation.Fit(data.Table, "y ~ x"), outliersTruth),
        ];
    }

    public static (AreaDraw Data, bool[] IsOutlier) Draw(Setting setting, Draws draws, double share)
    {
        AreaDraw normal = AreaDraw.Of(setting, draws);
        bool[] isOutlier = [.. normal.Truth.Select(_ => draws.Chance(share))];
        double[] shifts = [.. isOutlier.Select(outlies => outlies ? draws.Normal(OutlierVariance) : 0)];
        double[] Shifted(double[] values) => [.. values.Zip(shifts, (value, shift) => value + shift)];
        Table table = normal.Table.With(new Column("y", Shifted(normal["y"])));
        return (new AreaDraw(table, Shifted(normal.Truth)), isOutlier);
    }

    public static EstimateSet Fit(Table table, ModelOptions? options = null, RunContext? context = null) =>
        UnivariateEstimator.FayHerriot(
            table,
            Formula.Parse("y ~ x"),
            (options ?? new()) with
            {
                Robust = true,
            },
            context ?? new()
        );

    private static Hits[] WithoutOutliers(Setting setting, Draws draws, int run)
    {
        AreaDraw data = AreaDraw.Of(setting, draws);
        return [Hits.Of(Fit(data.Table), data.Truth)];
    }

    private static void PrintAccuracy(Setting setting, double share)
    {
        Comparison[] runs = Repeat(2 * Coverage.UsualRuns(setting), seed: 61, (draws, _) =>
        {
            (AreaDraw data, bool[] isOutlier) = Draw(setting, draws, share);
            EstimateSet fit = Fit(data.Table);
            Outcome linear = Outcome.Of(Simulation.Fit(data.Table, "y ~ x"), data.Truth);
            return new Comparison(
                Outcome.Of(fit, data.Truth),
                linear,
                isOutlier,
                fit.RequireModel("").Fit is RobustFit
            );
        });
        int[] sampled = [.. Enumerable.Range(0, setting.AllAreas).Where(Setting.IsSampled)];
        double InOutliers(Func<Comparison, Outcome> model) =>
            runs.Sum(run => sampled.Where(d => run.IsOutlier[d]).Sum(d => Math.Pow(model(run).Error[d], 2)));
        double mse = Outcome.TrueMse(runs.Select(run => run.Robust), sampled);
        Row(
            $"{setting.Areas}",
            setting.IsVarianceLarge ? "large" : "small",
            share > 0 ? Percent(share) : "none",
            Percent(runs.Average(run => run.IsMixture ? 1 : 0)),
            $"{mse / Outcome.TrueMse(runs.Select(run => run.Linear), sampled):0.000}",
            share > 0 ? $"{InOutliers(run => run.Robust) / InOutliers(run => run.Linear):0.00}" : "",
            Outcome.Quality(runs.Select(run => run.Robust), sampled, mse)
        );
    }

    private sealed record Comparison(Outcome Robust, Outcome Linear, bool[] IsOutlier, bool IsMixture);
}
