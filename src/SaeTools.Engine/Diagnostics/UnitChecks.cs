using SaeTools.Engine.Estimation;
using SaeTools.Engine.Estimation.Units;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// Tests a unit-level model's residuals, of areas and of records, against refits to records drawn from it.
/// </summary>
internal sealed class UnitChecks
{
    private const double Level = 0.05;

    private readonly NestedErrorRun _run;
    private readonly UnitStatistics _seen;
    private readonly UnitStatistics[] _drawn;

    private UnitChecks(NestedErrorRun run, ReplicateOptions options, RunContext context)
    {
        var drawn = new UnitStatistics?[options.Replicates];
        Replicator.Run(options, 0, "Checking the model", () => new Replicate(run, drawn), context);
        _run = run;
        _drawn = [.. drawn.OfType<UnitStatistics>()];
        _seen = new UnitResiduals(run).Measure(run.Model.Response, run.Survey.Values, run.Model.Parameters);
    }

    private string ScaleAdvice =>
        _run.Targets.Sample.Scale.IsLog ? "try another -Shift" : "for an amount, try -Transform Log with -Census";

    /// <summary>
    /// The tests of the one fit stand under its first indicator, and each indicator has its own figures.
    /// </summary>
    public static IReadOnlyList<CheckResult> Run(
        EstimateSet set,
        NestedErrorRun run,
        ReplicateOptions options,
        RunContext context
    )
    {
        var checks = new UnitChecks(run, options, context);
        List<CheckResult> results = [.. checks.OfAreas(), .. checks.OfUnits()];
        for (int k = 0; k < run.Indicators.Count; k++)
        {
            // A linear model's mean fits the survey's by construction.
            if (run.Targets.Sample.Scale.IsLog || run.Targets.Sample.Statistics[k] != UnitStatistic.Mean)
                results.Add(checks.Bias(k));
            IEnumerable<CheckResult> figures = PlainFigures.Of(set, run.Indicators[k], k);
            results.AddRange(figures.Where(figure => figure.Check != "VarianceInflation"));
        }
        return results;
    }

    private IEnumerable<CheckResult> OfAreas()
    {
        yield return Result(
            "Normality",
            _seen.Areas.Normality,
            Tail(statistics => -statistics.Areas.Normality),
            "The areas' effects are not normal, so intervals may mislead: add a covariate that describes areas."
        );
        yield return Result(
            "Outliers",
            _seen.Areas.Largest,
            Tail(statistics => statistics.Areas.Largest),
            $"Area {Wording.Quote(_run.Survey.Areas[_seen.Areas.LargestAt])} lies {Deviations(_seen.Areas)} from the "
                + "model, which may shrink it too far: check its data, or add a covariate that explains it."
        );
    }

    private IEnumerable<CheckResult> OfUnits()
    {
        yield return Result(
            "UnitNormality",
            _seen.Units.Normality,
            Tail(statistics => -statistics.Units.Normality),
            $"The records' errors are not normal, which biases headcounts and gaps: {ScaleAdvice}."
        );
        int farthest = _seen.Units.LargestAt;
        string area = _run.Survey.Areas[_run.Survey.AreaOf[farthest]];
        yield return Result(
            "UnitOutliers",
            _seen.Units.Largest,
            Tail(statistics => statistics.Units.Largest),
            $"Row {_run.Survey.Rows[farthest] + 1} of the survey (area {Wording.Quote(area)}) lies "
                + $"{Deviations(_seen.Units)} from the model: check that record."
        );
        yield return Result(
            "UnitSpread",
            _seen.Spread,
            BothTails(statistics => statistics.Spread),
            $"The records' errors {(_seen.Spread > 0 ? "grow" : "shrink")} with their fitted values: {ScaleAdvice}."
        );
        yield return _seen.Curved is { } curved
            ? Result(
                "Curvature",
                _seen.Curvature,
                Tail(statistics => statistics.Curvature),
                $"The records' residuals curve with {curved}: {CurveAdvice(curved)}."
            )
            : new CheckResult(
                _run.Names[0],
                "Curvature",
                double.NaN,
                double.NaN,
                CheckStatus.Info,
                "The model has no straight-line term to test."
            );
    }

    private CheckResult Bias(int indicator)
    {
        UnitStatistic statistic = _run.Targets.Sample.Statistics[indicator];
        double bias = _seen.Bias[statistic];
        double observed = _run.Survey.Values.Average(value => _run.Targets.Sample.Scale.Of(value)[statistic]);
        CheckResult result = Result(
            "Bias",
            bias,
            BothTails(statistics => statistics.Bias[statistic]),
            $"The model expects {Wording.Number(observed + bias, 4)} of the survey's own records, which have "
                + $"{Wording.Number(observed, 4)}: {ScaleAdvice}, or benchmark."
        );
        return result with { Indicator = _run.Names[indicator] };
    }

    private static string Deviations(LevelShape shape) => $"{Wording.Number(shape.Largest, 3)} standard deviations";

    private string CurveAdvice(string covariate) =>
        _run.Targets is CensusTargets
            ? $"add a power of it, such as I({covariate}^2)"
            : "add a column of its square to the records, and that column's mean to -Population";

    private double Tail(Func<UnitStatistics, double> statistic) =>
        (1.0 + _drawn.Count(other => statistic(other) >= statistic(_seen))) / (1 + _drawn.Length);

    private double BothTails(Func<UnitStatistics, double> statistic) =>
        Math.Min(1, 2 * Math.Min(Tail(statistic), Tail(statistics => -statistic(statistics))));

    private CheckResult Result(string check, double statistic, double p, string advice) =>
        p < Level
            ? new CheckResult(_run.Names[0], check, statistic, p, CheckStatus.Warn, advice)
            : new CheckResult(_run.Names[0], check, statistic, p, CheckStatus.Pass, null);

    private sealed class Replicate(NestedErrorRun run, UnitStatistics?[] drawn) : IReplicate
    {
        private readonly NestedSimulator _simulator = new(run.Model, run.Targets);
        private readonly UnitResiduals _residuals = new(run);

        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
        {
            _simulator.DrawRecords(ref stream);
            if (!_simulator.TryRefitRecords())
                return false;
            drawn[replicate] = _residuals.Measure(_simulator.Response, _simulator.Values, _simulator.Refit);
            return true;
        }
    }
}
