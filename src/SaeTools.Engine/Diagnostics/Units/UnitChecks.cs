using MathNet.Numerics.Statistics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Tables;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// Tests a unit-level model's residuals, of areas and of records, against what a correct model gives.
/// </summary>
internal sealed class UnitChecks
{
    /// <summary>In the mean area, of the rarer outcome of a 0/1 response.</summary>
    private const int LeastCases = 5;

    private readonly EstimateSet _set;
    private readonly UnitRun _run;
    private readonly MoranIndex? _moran;
    private readonly UnitResiduals _residuals;
    private readonly UnitStatistics _seen;
    private readonly UnitStatistics?[] _drawn;

    private UnitChecks(EstimateSet set, UnitRun run, NeighborGraph? neighbors, int replicates)
    {
        _set = set;
        _run = run;
        _moran = neighbors is null ? null : MoranOf(neighbors, run.Domains);
        _residuals = UnitResiduals.Of(run, _moran);
        _seen = _residuals.OfFit();
        _drawn = new UnitStatistics?[replicates];
    }

    private string ScaleStep =>
        _run.Options switch
        {
            { IsLog: false } => "for an amount, try -Transform Log with -Census",
            { Automatic: false } => "try -Automatic, another -Shift or -Transform None",
            _ => "look for a covariate that explains it, and read Bias to see if it matters",
        };

    /// <summary>
    /// The tests of the one fit stand under its first indicator, and each indicator has its own figures.
    /// </summary>
    public static IReadOnlyList<CheckResult> Run(
        EstimateSet set,
        UnitRun run,
        ReplicateOptions options,
        NeighborGraph? neighbors,
        RunContext context
    )
    {
        var checks = new UnitChecks(set, run, neighbors, options.Replicates);
        Replicator.Run(options, 0, "Checking the model", () => new Replicate(checks), context);
        IEnumerable<CheckResult> ofIndicators = Enumerable.Range(0, run.Names.Count).SelectMany(checks.OfIndicator);
        return
        [
            .. Finding.Prioritise([
                .. checks.OfAreas(),
                .. checks.OfUnits(),
                .. checks.OfCovariates(),
                .. ofIndicators,
            ]),
        ];
    }

    /// <summary>The fit's residuals: the sampled areas', and the records'.</summary>
    public static (double[] Areas, double[] Units) Standardised(UnitRun run)
    {
        UnitResiduals residuals = UnitResiduals.Of(run, moran: null);
        residuals.OfFit();
        return (residuals.Areas, residuals.Units);
    }

    /// <summary>Sampled areas that have no row are islands.</summary>
    private static MoranIndex MoranOf(NeighborGraph graph, UnitDomains domains)
    {
        IEnumerable<NeighborPair> PairsOf(int area) =>
            graph
                .Neighbors(area)
                .ToArray()
                .Zip(graph.Weights(area).ToArray(), (to, weight) => new NeighborPair(area, to, weight));
        var whole = new NeighborGraph(domains.Areas.Length, Enumerable.Range(0, graph.AreaCount).SelectMany(PairsOf));
        var areas = new Table([Column.Of(ColumnNames.Area, domains.Areas)], domains.Areas.Length);
        return new MoranIndex(whole, AreaTable.OfAreas(areas, ColumnNames.Area), domains.AreaOfSampled);
    }

    private IEnumerable<CheckResult> OfAreas()
    {
        AreaShifts shifts = _residuals.Shifts();
        double cases = Math.Min(_run.Survey.Values.Sum(), _run.Survey.Values.Sum(value => 1 - value));
        const string TooFew = "The areas have too few cases for their residuals to be normal.";
        IEnumerable<CheckResult> ofShape =
            _run.Options.IsBinomial && cases < LeastCases * _run.Survey.Areas.Length
                ? [Untested("Normality", TooFew), Untested("Outliers", TooFew)]
                : OfShape(shifts);
        return _moran is null ? ofShape : [.. ofShape, OfNeighbors(_moran, shifts)];
    }

    private IEnumerable<CheckResult> OfShape(AreaShifts shifts)
    {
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
    }

    private CheckResult OfNeighbors(MoranIndex index, AreaShifts shifts)
    {
        Ranks moran = RanksOf(statistics => statistics.Moran);
        string step = _run.Options.Neighbors is null
            ? "fit it with -Neighbor, or add a covariate that follows the pattern"
            : "add a covariate that follows the pattern, such as the region";
        return index.HasPairs
            ? Result(
                MoranTest.Check,
                moran,
                moran.UpperTail,
                MoranTest.Problem,
                step,
                shifts.OfNeighbors(index),
                isCause: true
            )
            : Untested(MoranTest.Check, MoranTest.NoPairs);
    }

    private IEnumerable<CheckResult> OfUnits()
    {
        if (_run.Options.IsBinomial)
            yield break;
        Ranks normality = RanksOf(statistics => statistics.Units.Normality);
        const string NotNormal = "The records' errors are not normal, which biases headcounts and gaps";
        yield return Result("UnitNormality", normality, normality.LowerTail, NotNormal, ScaleStep, isCause: true);

        Ranks largest = RanksOf(statistics => statistics.Units.Largest);
        int record = _residuals.Records[OutlierTest.Farthest(_residuals.Units)];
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
    }

    private IEnumerable<CheckResult> OfCovariates()
    {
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
        yield return CovariateBalance.Test(_run)?.AsResult(_run.Names[0], CovariateBalance.Check)
            ?? Untested(CovariateBalance.Check, "The model has no covariate that both sources give.");
    }

    private IEnumerable<CheckResult> OfIndicator(int k)
    {
        // A linear model's mean fits an unweighted survey's by construction.
        bool isExact = _run is NestedErrorRun { Options.IsLog: false } && _run.Survey.Figures[k] == Figure.Mean;
        if (!isExact)
            yield return Bias(k).AsResult(_run.Names[k], "Bias");
        if (_run.Indicators[k].Observations.Count < 2)
            yield break;
        // The areas' own design is the intercept alone.
        foreach (CheckResult figure in PlainFigures.Of(_set, _run.Indicators[k], k))
        {
            if (figure.Check != "VarianceInflation")
                yield return figure;
        }
    }

    private Finding Bias(int k)
    {
        FigureMisfit misfit = _run.Misfits[k];
        double gap = misfit.Expected - misfit.Observed;
        (double seen, double p, double excess) = (gap, misfit.PValue, gap);
        if (_run is NestedErrorRun)
        {
            Ranks bias = RanksOf(statistics => statistics.Bias[_run.Survey.Figures[k].Statistic]);
            (seen, p, excess) = (bias.Seen, bias.BothTails, bias.Excess);
        }
        double typicalMse = _set.Layout.CellsOf(k).Select(cell => _set.Mse[cell]).Where(mse => mse > 0).Median();
        return new Finding(
            seen,
            p,
            Math.Abs(excess) / Math.Sqrt(typicalMse),
            $"The model expects {Wording.Number(misfit.Observed + seen, 4)} of the survey's own records, "
                + $"which have {Wording.Number(misfit.Observed, 4)}",
            SurveyMisfit.Mend(
                _run.Options,
                mayBenchmark: _set.Adjustments.Count == 0 && _run.Survey.Figures[k].IsAdditive
            )
        );
    }

    private static string LiesOff(Ranks largest) =>
        $"lies {Wording.Number(largest.Seen, 3)} standard deviations from the model";

    private string CurveStep(string x) =>
        _run.Options.Population is null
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
        private readonly UnitResiduals _residuals = UnitResiduals.Of(checks._run, checks._moran);

        public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums) =>
            (checks._drawn[replicate] = _residuals.OfDraw(ref stream)) is not null;
    }
}
