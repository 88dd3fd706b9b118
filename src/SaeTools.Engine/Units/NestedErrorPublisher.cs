using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>
/// Publishes a unit-level fit as ordinary rows, with the sample's plain means as their direct estimates.
/// </summary>
internal sealed class NestedErrorPublisher(NestedErrorFit fit, SurveyUnits survey, NestedErrorOptions options)
{
    /// <summary>
    /// Stands in for the records' variance where none of them is poor, since 0 would mean an exact figure.
    /// </summary>
    private const double LeastVariance = 1e-12;

    private readonly SampleFigures _sample = fit.Targets.Sample;

    private CellLayout Layout => _sample.Layout;

    public EstimateSet Publish(AreaTable areas, bool[] canPredict, RunContext context)
    {
        LabelChecks.WarnOfTotals(areas, context);
        WarnOfWeakFit(context);
        double[] means = new double[Layout.Cells];
        _sample.Average(survey.Values, means);
        double[] squares = _sample.Squares(survey.Values, means);

        // The covariates belong to the records, so the areas' own design is the intercept alone.
        double[] ones = [.. Enumerable.Repeat(1.0, Layout.Rows)];
        var design = new Design(survey.Design.Formula, [new DesignColumn("(Intercept)", null, ones)], canPredict);
        Indicator[] indicators =
        [
            .. Enumerable.Range(0, Layout.Indicators).Select(k => IndicatorOf(k, design, means, squares)),
        ];
        var run = new NestedErrorRun(fit, indicators, survey);
        EstimateSet set = ModelPublisher.Publish(run, areas, new RowStyle(options.Rows, areas), context);
        return options.Census is null ? set : WithIntervals(set with { Transform = options.Transform });
    }

    private Indicator IndicatorOf(int k, Design design, double[] means, double[] squares)
    {
        double pooled = Layout.CellsOf(k).Sum(cell => squares[cell]) / (_sample.Units.Records - _sample.Units.Areas);
        double positivePooled = pooled > 0 ? pooled : LeastVariance;
        double[] direct = new double[Layout.Rows];
        double[] variance = new double[Layout.Rows];
        double[] pooledVariance = new double[Layout.Rows];
        for (int row = 0; row < Layout.Rows; row++)
        {
            int cell = Layout.Cell(k, row);
            double n = _sample.Size(row);
            double unseen = 1 - fit.Targets.Means.Fraction(row);
            direct[row] = n > 0 ? means[cell] : double.NaN;
            variance[row] = n > 1 ? unseen * squares[cell] / (n * (n - 1)) : double.NaN;
            pooledVariance[row] = n > 0 ? unseen * positivePooled / n : double.NaN;
        }
        string name = _sample.Statistics[k] switch
        {
            UnitStatistic.Mean => survey.Name,
            UnitStatistic.Headcount => $"{survey.Name}_headcount",
            _ => $"{survey.Name}_gap",
        };
        var response = new Response(name, direct, variance, direct, pooledVariance);
        return new Indicator(response, design, new Observations(direct, pooledVariance));
    }

    /// <summary>
    /// A log-normal mean gets the log-normal interval with its mean and variance. Shares get theirs on the arcsine
    /// scale, which unlike the logit can reach 0: a small area may well have no poor at all.
    /// </summary>
    private EstimateSet WithIntervals(EstimateSet set)
    {
        Transform[] scales =
        [
            .. Enumerable.Range(0, Layout.Indicators).Select(k => Transform.Of(IntervalScale(set, k))),
        ];
        double[] centre = new double[Layout.Cells];
        double[] variance = new double[Layout.Cells];
        for (int cell = 0; cell < Layout.Cells; cell++)
        {
            Transform scale = scales[Layout.IndicatorOf(cell)];
            double estimate = set.Estimate[cell];
            centre[cell] = scale.Forward(estimate);
            variance[cell] = scale.IsOnEdge(estimate) ? 0 : scale.ScaledVariance(estimate, set.IntervalVariance(cell));
            if (scale.Kind != TransformKind.Log)
                continue;
            centre[cell] -= Math.Log(1 + scale.ScaledVariance(estimate, set.Mse[cell])) / 2;
            variance[cell] = Math.Log(1 + variance[cell]);
        }
        return set.WithScale(scales, centre, variance);
    }

    private TransformKind IntervalScale(EstimateSet set, int k)
    {
        double[] estimates = [.. Layout.Part(set.Estimate, k)];

        // With a positive shift a mean may lie below 0, and a gap beyond 1.
        bool isPositive = survey.Values.Min() >= 0 && !estimates.Any(estimate => estimate <= 0);
        return _sample.Statistics[k] switch
        {
            UnitStatistic.Mean when options.IsLog && isPositive => TransformKind.Log,
            UnitStatistic.Mean => TransformKind.None,
            UnitStatistic.PovertyGap when estimates.Any(gap => gap >= 1) => TransformKind.None,
            _ => TransformKind.Arcsin,
        };
    }

    private void WarnOfWeakFit(RunContext context)
    {
        string name = Wording.Quote(survey.Name);
        if (fit.Summary.OnBoundary)
        {
            context.Warn(
                $"The area variance of {name} is estimated as 0, so the estimates take no area effects. "
                    + "Lower and Upper allow for a larger variance; Mse does not."
            );
        }
        if (_sample.Units.AreaDegrees < FreeParameter.LeastDegrees)
        {
            context.Warn(
                $"The area variance of {name} rests on {Wording.Count(_sample.Units.AreaDegrees, "spare area")}, "
                    + "so the intervals are rough. Use more areas, or fewer terms that are constant within areas."
            );
        }
        int poor = survey.Values.Count(value => value < options.PovertyLine);
        if (options.WantsPoverty && (poor == 0 || poor == survey.Values.Length))
        {
            context.Warn(
                $"{(poor == 0 ? "No" : "Every")} survey record lies below the poverty line, so its figures rest on the "
                    + $"normal tail alone. Check that -PovertyLine is in the units of {name}, before any logarithm."
            );
        }
    }
}
