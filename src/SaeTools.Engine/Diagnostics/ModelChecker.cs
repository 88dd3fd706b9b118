using MathNet.Numerics.Statistics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Diagnostics;

public enum CheckStatus
{
    Pass,
    Warn,
    Info,
}

/// <summary>NaN is "none".</summary>
public sealed record CheckResult(
    string Indicator,
    string Check,
    double Statistic,
    double PValue,
    CheckStatus Status,
    string? Advice
);

/// <summary>Tests a fit against data drawn from it. Textbook p-values do not hold for shrunken estimates; these do.</summary>
public static class ModelChecker
{
    public const int DefaultReplicates = 1000;

    private const double Level = 0.05;

    public static IReadOnlyList<CheckResult> Run(EstimateSet set, ReplicateOptions options, RunContext context)
    {
        ModelRun run = set.RequireModel("Checking");
        Residuals[] residuals = [.. run.Indicators.Select((indicator, k) => new Residuals(indicator, k, run.Fit))];
        ResidualStatistics?[][] drawn = [.. residuals.Select(_ => new ResidualStatistics?[options.Replicates])];
        Replicator.Run(options, 0, "Checking the model", () => new Replicate(run.Fit, residuals, drawn), context);

        return
        [
            .. residuals.SelectMany(
                (own, k) =>
                    Tests(
                            set,
                            run.Names[k],
                            own.Measure(run.Direct, run.Fit.Prediction, new double[set.Layout.Rows]),
                            [.. drawn[k].OfType<ResidualStatistics>()]
                        )
                        .Concat(PlainFigures.Of(set, run.Indicators[k], k))
            ),
        ];
    }

    private static IEnumerable<CheckResult> Tests(
        EstimateSet set,
        string indicator,
        ResidualStatistics seen,
        ResidualStatistics[] drawn
    )
    {
        double Tail(Func<ResidualStatistics, double> statistic) =>
            (1.0 + drawn.Count(other => statistic(other) >= statistic(seen))) / (1 + drawn.Length);
        CheckResult Result(string check, double statistic, double p, string advice) =>
            new(
                indicator,
                check,
                statistic,
                p,
                p < Level ? CheckStatus.Warn : CheckStatus.Pass,
                p < Level ? advice : null
            );

        yield return Result(
            "BiasRegression",
            seen.Slope,
            Tail(Distance([seen, .. drawn])),
            "The estimates stray systematically from the direct ones: smooth variances that rise with the estimate, try -Transform, or benchmark."
        );
        double high = Tail(statistics => statistics.Spread),
            low = Tail(statistics => -statistics.Spread);
        yield return Result(
            "Wald",
            seen.Wald,
            Math.Min(1, 2 * Math.Min(high, low)),
            $"The noisiest areas lie {(high < low ? "farther from" : "closer to")} the model than their sampling variances imply: check their units and design effects, or smooth them."
        );
        yield return Result(
            "Normality",
            seen.Normality,
            Tail(statistics => -statistics.Normality),
            "The residuals are not normal, so intervals may mislead: try -Transform, or look for a missing covariate."
        );
        yield return Result(
            "Outliers",
            seen.Largest,
            Tail(statistics => statistics.Largest),
            $"Area {Wording.Quote(set.Area(seen.LargestRow))} lies {Wording.Number(seen.Largest, 3)} standard deviations from the model, which may shrink it too far: check its data, or add a covariate that explains it."
        );
        yield return seen.Curved is null
            ? new CheckResult(
                indicator,
                "Curvature",
                double.NaN,
                double.NaN,
                CheckStatus.Info,
                "The model has no straight-line term to test."
            )
            : Result(
                "Curvature",
                seen.Curvature,
                Tail(statistics => statistics.Curvature),
                $"The residuals curve with {seen.Curved}: try s({seen.Curved}) or mono({seen.Curved}), or let Select-SaeModel choose."
            );
    }

    /// <summary>Mahalanobis's distance of the bias regression's two t values from their centre.</summary>
    private static Func<ResidualStatistics, double> Distance(ResidualStatistics[] all)
    {
        double[] levels = [.. all.Select(statistics => statistics.Level)],
            tilts = [.. all.Select(statistics => statistics.Tilt)];
        // The ridge silences a t value that never varies, as the level's does not with equal variances.
        const double Ridge = 1e-9;
        double level = levels.Mean(),
            tilt = tilts.Mean(),
            levelVariance = levels.Variance() + Ridge,
            tiltVariance = tilts.Variance() + Ridge,
            covariance = levels.Covariance(tilts);
        return s =>
            tiltVariance * Math.Pow(s.Level - level, 2)
            - 2 * covariance * (s.Level - level) * (s.Tilt - tilt)
            + levelVariance * Math.Pow(s.Tilt - tilt, 2);
    }

    private sealed class Replicate(IFittedModel fit, Residuals[] residuals, ResidualStatistics?[][] drawn) : IReplicate
    {
        private readonly ISimulator _simulator = fit.CreateSimulator();
        private readonly Prediction _refit = new(fit.Prediction.Layout);
        private readonly double[] _scratch = new double[fit.Prediction.Estimate.Length],
            _direct = new double[fit.Prediction.Estimate.Length];

        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
        {
            _simulator.Draw(ref stream, _scratch, _direct);
            if (!_simulator.TryRefit(_direct, _refit))
                return false;
            for (int k = 0; k < residuals.Length; k++)
                drawn[k][replicate] = residuals[k].Measure(_direct, _refit, _scratch);
            return true;
        }
    }
}
