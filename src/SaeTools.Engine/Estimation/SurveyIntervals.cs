using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Widens a fit's intervals where its sampling variances were themselves estimated from survey records. The model is
/// fitted again with pooled variances, and the published estimates' error is taken under that fit.
/// </summary>
internal sealed class SurveyIntervals
{
    /// <summary>Pooled variances depend on the areas' means. A second fit settles them.</summary>
    private const int Passes = 2;

    /// <summary>Variances this many times off the survey's own are in other units, or of something else.</summary>
    private const double LargestDisagreement = 20;

    /// <summary>A squared error so many times the fit's own makes its RMSE less than half the truth.</summary>
    private const double FarLarger = 4;

    private readonly ModelRun _run;
    private readonly SurveyEvidence?[] _surveys;

    private SurveyIntervals(ModelRun run, SurveyEvidence?[] surveys)
    {
        _run = run;
        _surveys = surveys;
    }

    /// <param name="expected">The fit's own expected squared errors, on the model's scale.</param>
    /// <returns>The same, unless the table has the columns of Get-DirectEstimate.</returns>
    public static double[] Widen(ModelRun run, AreaTable table, double[] expected, RunContext context)
    {
        // Effective sample sizes are already pooled, and so are the variances of a family's data.
        SurveyEvidence? Read(Response response) =>
            response is { SampleSize: null, Data: null }
                ? SurveyEvidence.Read(table, response.Name, response.Direct, context)
                : null;
        SurveyEvidence?[] surveys = [.. run.Indicators.Select(indicator => Read(indicator.Response))];
        if (Array.TrueForAll(surveys, survey => survey is null))
            return expected;
        try
        {
            double[] errors = new SurveyIntervals(run, surveys).Errors(context);
            WarnOfUnderstatement(run, table, expected, errors, context);
            return [.. errors.Zip(expected, double.MaxNumber)];
        }
        catch (SaeException obstacle)
        {
            context.Warn(
                "The sampling variances were estimated from survey records, but the intervals take them as known, and "
                    + "are too narrow where areas have few records or clusters. They could not be pooled: "
                    + obstacle.Message
            );
            return expected;
        }
    }

    /// <summary>
    /// E[(published − truth)² | data] = the pooled fit's own, plus the squared distance between the two.
    /// </summary>
    private double[] Errors(RunContext context)
    {
        ModelProblem problem = _run.Problem
            ?? throw Obstacle("This model cannot be fitted to other variances. Smooth them with Add-SmoothedVariance.");
        RunContext quiet = context.WithOwnNotices();
        IFittedModel pooled = _run.Fit;
        for (int pass = 0; pass < Passes; pass++)
        {
            Prediction latest = pooled.Prediction;
            Observations[] observations = [.. _surveys.Select((_, indicator) => Observe(indicator, latest))];
            pooled = ModelPlanner.Fit(problem.Pooled(observations), quiet);
        }
        context.Note("The intervals allow for sampling variances that were estimated from the survey's records.");

        double[] errors = [.. pooled.ExpectedSquaredError(quiet)];
        for (int cell = 0; cell < errors.Length; cell++)
        {
            double distance = pooled.Prediction.Estimate[cell] - _run.Fit.Prediction.Estimate[cell];
            errors[cell] = _run.IsExact(cell) ? 0 : errors[cell] + distance * distance;
        }
        return errors;
    }

    /// <summary>An area that is exact, or that the survey's columns say nothing of, stays as the fit had it.</summary>
    private Observations Observe(int indicator, Prediction latest)
    {
        Observations given = _run.Indicators[indicator].Observations;
        if (_surveys[indicator] is not { } survey)
            return given;
        string name = _run.Names[indicator];
        double[] means = [.. Enumerable.Range(0, given.Areas).Select(row => Mean(latest, indicator, row))];
        (double[] scaled, double[] variance) = survey.Pool(_run.Transform, means)
            ?? throw Obstacle($"No area has both {name}_var and {name}_deff.");
        foreach (int row in given.Rows.Where(row => given.IsExact[row] || double.IsNaN(scaled[row])))
        {
            scaled[row] = given.Direct[row];
            variance[row] = given.IsExact[row] ? 0 : given.SamplingVariance[row];
        }

        var pooled = new Observations(scaled, variance);
        if (pooled.TypicalVariance / given.TypicalVariance is > LargestDisagreement or < 1 / LargestDisagreement)
            throw Obstacle(
                $"Those in use are far from what {name}_var, {name}_deff and {name}_neff imply. "
                    + $"Keep {name}_var in the units of {name}."
            );
        return pooled;
    }

    /// <summary>
    /// Where an area's variance is evaluated: its estimate, drawn once more towards the regression. At the estimate
    /// itself, a share that came out low by chance would be given a low variance, and so too much weight.
    /// </summary>
    private double Mean(Prediction fit, int indicator, int row)
    {
        if (!_run.Indicators[indicator].Design.CanPredict[row])
            return double.NaN;
        int cell = _run.Layout.Cell(indicator, row);
        double shrinkage = fit.Shrinkage[cell];
        return _run.Transform.Inverse(shrinkage * fit.Estimate[cell] + (1 - shrinkage) * fit.Synthetic[cell]);
    }

    private static void WarnOfUnderstatement(
        ModelRun run,
        AreaTable table,
        double[] own,
        double[] pooled,
        RunContext context
    )
    {
        bool IsUnderstated(int cell) =>
            run.SourceOf(cell) != EstimateSource.None
            && pooled[cell] > FarLarger * Math.Max(own[cell], run.Fit.Mse[cell]);
        IEnumerable<int> rows = Enumerable.Range(0, own.Length).Where(IsUnderstated).Select(run.Layout.RowOf);
        context.WarnAreas(
            [.. rows.Distinct().Select(table.RowName)],
            "where Rmse is less than half the likely error",
            "Sampling variances from few records or clusters can be far too small, even when smoothed, so these follow "
                + "their direct estimates too closely. Lower, Upper and Reliability allow for that: publish those."
        );
    }

    private static SaeException Obstacle(string reason) => new(ErrorId.InvalidArgument, reason);
}
