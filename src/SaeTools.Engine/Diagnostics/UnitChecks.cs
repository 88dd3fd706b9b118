using MathNet.Numerics.Statistics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Tests a unit-level model's residuals, of areas and of records, against refits to drawn records.</summary>
internal sealed class UnitChecks
{
    private readonly EstimateSet _set;
    private readonly NestedErrorRun _run;
    private readonly MoranIndex? _moran;
    private readonly UnitResiduals _residuals;
    private readonly UnitStatistics _seen;
    private readonly UnitStatistics?[] _drawn;

    private UnitChecks(EstimateSet set, NestedErrorRun run, NeighborGraph? neighbors, int replicates)
    {
        _set = set;
        _run = run;
        _moran = neighbors is null ? null : new MoranIndex(neighbors, set.Input, run.Targets.Sample.RowOfArea);
        _residuals = new UnitResiduals(run, _moran);
        _seen = _residuals.Measure(run.Model.Response, run.Survey.Values, run.Model.Parameters);
        _drawn = new UnitStatistics?[replicates];
    }

    private WelfareScale Scale => _run.Targets.Sample.Scale;

    private string ScaleStep =>
        Scale.IsLog ? "try another -Shift or -Transform None" : "for an amount, try -Transform Log with -Census";

    /// <summary>
    /// The tests of the one fit stand under its first indicator, and each indicator has its own figures.
    /// </summary>
    public static IReadOnlyList<CheckResult> Run(
        EstimateSet set,
        NestedErrorRun run,
        ReplicateOptions options,
        NeighborGraph? neighbors,
        RunContext context
    )
    {
        var checks = new UnitChecks(set, run, neighbors, options.Replicates);
        Replicator.Run(options, 0, "Checking the model", () => new Replicate(checks), context);
        IEnumerable<CheckResult> ofIndicators = Enumerable.Range(0, run.Names.Count).SelectMany(checks.OfIndicator);
        return [.. Finding.Prioritise([.. checks.OfAreas(), .. checks.OfUnits(), .. ofIndicators])];
    }

    /// <summary>The fit's residuals: the sampled areas', and the records'.</summary>
    public static (double[] Areas, double[] Units) Standardised(NestedErrorRun run)
    {
        var residuals = new UnitResiduals(run, moran: null);
        residuals.Standardise(run.Model.Response, run.Model.Parameters);
        return (residuals.Areas, residuals.Units);
    }

    private IEnumerable<CheckResult> OfAreas()
    {
        var shifts = new AreaShifts(_run.Model.Parameters, _residuals.Areas);
        Ranks normality = RanksOf(statistics => statistics.Areas.Normality);
        yield return Result(
            "Normality",
            normality,
            normality.LowerTail,
            "The areas' effects are not normal, so intervals may mislead",
            "add a covariate that describes areas",
            shifts.OfShape()
        );

        Ranks largest = RanksOf(statistics => statistics.Areas.Largest);
        int farthest = OutlierTest.Farthest(_residuals.Areas);
        string area = _run.Survey.Areas[farthest];
        yield return Result(
            "Outliers",
            largest,
            largest.UpperTail,
            $"Area {Wording.Quote(area)} {LiesOff(largest)}, which may shrink it too far",
            "check that area's data, or add a covariate that explains it",
            shifts.OfOutlier(farthest)
        );

        if (_moran is null)
            yield break;
        Ranks moran = RanksOf(statistics => statistics.Moran);
        const string Step = "add a covariate that follows the pattern, such as the region";
        yield return _moran.HasPairs
            ? Result(
                MoranTest.Check,
                moran,
                moran.UpperTail,
                MoranTest.Problem,
                Step,
                shifts.OfNeighbors(_moran),
                isCause: true
            )
            : Untested(MoranTest.Check, MoranTest.NoPairs);
    }

    private IEnumerable<CheckResult> OfUnits()
    {
        Ranks normality = RanksOf(statistics => statistics.Units.Normality);
        const string NotNormal = "The records' errors are not normal, which biases headcounts and gaps";
        yield return Result("UnitNormality", normality, normality.LowerTail, NotNormal, ScaleStep, isCause: true);

        Ranks largest = RanksOf(statistics => statistics.Units.Largest);
        int record = OutlierTest.Farthest(_residuals.Units);
        string area = _run.Survey.Areas[_run.Survey.AreaOf[record]];
        string outlier = $"Row {_run.Survey.Rows[record] + 1} of the survey (area {Wording.Quote(area)})";
        yield return Result(
            "UnitOutliers",
            largest,
            largest.UpperTail,
            $"{outlier} {LiesOff(largest)}",
            "check that record"
        );

        Ranks spread = RanksOf(statistics => statistics.Spread);
        string uneven = $"The records' errors {(spread.Excess > 0 ? "grow" : "shrink")} with their fitted values";
        yield return Result("UnitSpread", spread, spread.BothTails, uneven, ScaleStep, isCause: true);

        Ranks curvature = RanksOf(statistics => statistics.Curvature);
        yield return _seen.Curved is { } x
            ? Result(
                "Curvature",
                curvature,
                curvature.UpperTail,
                $"The residuals curve with {x}",
                CurveStep(x),
                isCause: true
            )
            : Untested("Curvature", "The model has no straight-line term to test.");
    }

    private IEnumerable<CheckResult> OfIndicator(int k)
    {
        // A linear model's mean fits the survey's by construction.
        if (Scale.IsLog || _run.Targets.Sample.Statistics[k] != UnitStatistic.Mean)
            yield return Bias(k).AsResult(_run.Names[k], "Bias");
        // The areas' own design is the intercept alone.
        foreach (CheckResult figure in PlainFigures.Of(_set, _run.Indicators[k], k))
        {
            if (figure.Check != "VarianceInflation")
                yield return figure;
        }
    }

    private Finding Bias(int k)
    {
        UnitStatistic statistic = _run.Targets.Sample.Statistics[k];
        Ranks bias = RanksOf(statistics => statistics.Bias[statistic]);
        double observed = _run.Survey.Values.Average(value => Scale.Of(value)[statistic]);
        double typicalMse = _set.Layout.CellsOf(k).Select(cell => _set.Mse[cell]).Where(mse => mse > 0).Median();
        return new Finding(
            bias.Seen,
            bias.BothTails,
            Math.Abs(bias.Excess) / Math.Sqrt(typicalMse),
            $"The model expects {Wording.Number(observed + bias.Seen, 4)} of the survey's own records, "
                + $"which have {Wording.Number(observed, 4)}",
            _set.Adjustments.Count > 0 ? ScaleStep : $"{ScaleStep}, or benchmark with Get-BenchmarkedEstimate"
        );
    }

    private static string LiesOff(Ranks largest) =>
        $"lies {Wording.Number(largest.Seen, 3)} standard deviations from the model";

    private string CurveStep(string x) =>
        _run.Targets is CensusTargets
            ? $"add I({x}^2) or I({x}^3) to the formula"
            : "add a column of its square to the records, and that column's mean to -Population";

    private Ranks RanksOf(Func<UnitStatistics, double> statistic) =>
        new(statistic(_seen), [.. _drawn.OfType<UnitStatistics>().Select(statistic)]);

    private CheckResult Result(
        string check,
        Ranks ranks,
        double p,
        string problem,
        string step,
        double effect = double.NaN,
        bool isCause = false
    ) => new Finding(ranks.Seen, p, effect, problem, step) { IsCause = isCause }.AsResult(_run.Names[0], check);

    private CheckResult Untested(string check, string reason) =>
        new(_run.Names[0], check, double.NaN, double.NaN, CheckStatus.Info, reason);

    private sealed class Replicate(UnitChecks checks) : IReplicate
    {
        private readonly NestedSimulator _simulator = new(checks._run.Model, checks._run.Targets);
        private readonly UnitResiduals _residuals = new(checks._run, checks._moran);

        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
        {
            _simulator.DrawRecords(ref stream);
            if (!_simulator.TryRefitRecords())
                return false;
            checks._drawn[replicate] = _residuals.Measure(_simulator.Response, _simulator.Values, _simulator.Refit);
            return true;
        }
    }
}
