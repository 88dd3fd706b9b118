using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>Publishes a unit-level fit as ordinary rows, with its warnings.</summary>
internal sealed class UnitPublisher(UnitRun run)
{
    private readonly SurveyUnits _survey = run.Survey;

    private CellLayout Layout => run.Layout;

    public EstimateSet Publish(RunContext context)
    {
        AreaTable areas = run.Domains.Table;
        LabelChecks.WarnOfTotals(areas, context);
        WarnOfWeakFit(context);
        SurveyMisfit.Warn(run, context);
        if (run is MultilevelRun multilevel)
            AreaSelection.Warn(multilevel, context);
        EstimateSet set = ModelPublisher.Publish(run, areas, new RowStyle(run.Options.Rows, areas), context);
        return run is NestedErrorRun { Targets: AreaMeans }
            ? set
            : WithIntervals(set with { Transform = run.Options.Transform });
    }

    /// <summary>
    /// A log-normal mean gets the log-normal interval with its mean and variance. Shares get theirs on the arcsine
    /// scale, which unlike the logit can reach 0: a small area may well have no poor at all.
    /// </summary>
    private EstimateSet WithIntervals(EstimateSet set)
    {
        Transform[] scales =
        [
            .. Enumerable
                .Range(0, Layout.Indicators)
                .Select(k => RootScale(set, k) ?? Transform.Of(IntervalScale(set, k))),
        ];
        double[] centre = new double[Layout.Cells];
        double[] variance = new double[Layout.Cells];
        for (int cell = 0; cell < Layout.Cells; cell++)
        {
            Transform scale = scales[Layout.IndicatorOf(cell)];
            double estimate = set.Estimate[cell];
            centre[cell] = scale.Forward(estimate);
            variance[cell] = scale.IsOnEdge(estimate) ? 0 : scale.ScaledVariance(estimate, set.IntervalVariance(cell));
            if (run.Options.IsBinomial || scale.Whole != 1)
                variance[cell] = Math.Min(variance[cell], LargestVariance(estimate / scale.Whole, set.Style));
            if (scale.Kind != TransformKind.Log)
                continue;
            centre[cell] -= Math.Log(1 + scale.ScaledVariance(estimate, set.Mse[cell])) / 2;
            variance[cell] = Math.Log(1 + variance[cell]);
        }
        return set.WithScale(scales, centre, variance);
    }

    /// <summary>
    /// The MSE of a rare outcome lies in a long tail, which the arcsine scale makes too much of. By Markov's
    /// inequality, a share exceeds 1/α times its mean with a chance of α at most, so no interval need reach farther.
    /// </summary>
    private static double LargestVariance(double share, RowStyle style)
    {
        double tail = (1 - style.Options.ConfidenceLevel) / 2;
        double reach = (Math.Sqrt(1 / tail) - 1) / style.Quantile;
        return reach * reach * Math.Min(share, 1 - share);
    }

    /// <summary>
    /// A quantile that may be one of the zeros needs a scale that reaches 0. The arcsine of a far larger whole is the
    /// square root.
    /// </summary>
    private Transform? RootScale(EstimateSet set, int k)
    {
        const double FarLarger = 1_000;
        bool MayBeZero(int cell) => set.Estimate[cell] == 0 || set.Cv(cell) > 1 / set.Style.Quantile;
        bool isQuantile = _survey.Figures[k].Statistic == UnitStatistic.Quantile;
        return isQuantile && _survey.SplitsZeros && Layout.CellsOf(k).Any(MayBeZero)
            ? Transform.Of(TransformKind.Arcsin).OutOf(FarLarger * _survey.Values.Max())
            : null;
    }

    private TransformKind IntervalScale(EstimateSet set, int k)
    {
        double[] estimates = [.. Layout.Part(set.Estimate, k)];

        // With a positive shift a mean may lie below 0, and a gap beyond 1.
        bool isPositive = _survey.Values.Min() >= 0 && !estimates.Any(estimate => estimate <= 0);
        return _survey.Figures[k].Statistic switch
        {
            UnitStatistic.Mean when run.Options.IsBinomial => TransformKind.Arcsin,
            UnitStatistic.Mean or UnitStatistic.Quantile when run.Options.IsLog && isPositive => TransformKind.Log,
            UnitStatistic.Mean or UnitStatistic.Quantile => TransformKind.None,
            UnitStatistic.PovertyGap or UnitStatistic.Severity when estimates.Any(gap => gap >= 1) =>
                TransformKind.None,
            _ => TransformKind.Arcsin,
        };
    }

    private void WarnOfWeakFit(RunContext context)
    {
        string name = Wording.Quote(_survey.Name);
        if (run.Summary.OnBoundary)
        {
            string errors =
                run is MultilevelRun
                    ? "Their errors allow for a larger variance."
                    : "Lower and Upper allow for a larger variance; Mse does not.";
            context.Warn(
                $"The area variance of {name} is estimated as 0, so the estimates take no area effects. {errors}"
            );
        }
        if (run.AreaDegrees < FreeParameter.LeastDegrees)
        {
            context.Warn(
                $"The area variance of {name} rests on {Wording.Count(run.AreaDegrees, "spare area")}, "
                    + "so the intervals are rough. Use more areas, or fewer terms that are constant within areas."
            );
        }
        foreach (double line in _survey.Lines)
            WarnOfFarLine(line, name, context);
    }

    /// <param name="line">NaN for the records' own.</param>
    private void WarnOfFarLine(double line, string name, RunContext context)
    {
        int poor = _survey
            .Values.Where((value, i) => value < (double.IsNaN(line) ? _survey.OwnLines[i] : line))
            .Count();
        if (poor > 0 && poor < _survey.Values.Length)
            return;
        string which = _survey.Lines.Length > 1 ? $" of {Wording.Number(line)}" : "";
        context.Warn(
            $"{(poor == 0 ? "No" : "Every")} survey record lies below the poverty line{which}, so its figures rest on "
                + $"the normal tail alone. Check that -PovertyLine is in the units of {name}, before any logarithm."
        );
    }
}
