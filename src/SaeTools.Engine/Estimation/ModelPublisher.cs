using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Turns a fit into estimates on the original scale, and withholds those that the data do not support.
/// </summary>
internal static class ModelPublisher
{
    private const string AnalyticMethod = "Analytic";

    public static EstimateSet Publish(ModelRun run, AreaTable table, RowStyle style, RunContext context)
    {
        EstimateSet set = OnOriginalScale(run, table, style, context);
        if (run.Problem is { Saved: null })
            Misfit.Warn(set, run, context);
        return set;
    }

    private static EstimateSet OnOriginalScale(ModelRun run, AreaTable table, RowStyle style, RunContext context)
    {
        int cells = run.Layout.Cells;
        double[] publishedExpected = Unknown(cells);
        var set = new EstimateSet
        {
            Input = table,
            Origin = run,
            Style = style,
            Transform = run.Problem?.Spec.Scale ?? run.Transform.Kind,
            Estimate = Unknown(cells),
            Mse = Unknown(cells),
            ExpectedSquaredError = publishedExpected,
            MseMethod = new string?[cells],
            Direct = [.. run.Indicators.SelectMany(indicator => indicator.Response.Direct)],
            DirectVariance = [.. run.Indicators.SelectMany(indicator => indicator.Response.Variance)],
            Synthetic = Unknown(cells),
            Shrinkage = Unknown(cells),
            Source = new EstimateSource[cells],
        };
        WarnOfFewAreas(run, context);
        double[] expected = run.Problem?.Saved is null
            ? SurveyIntervals.Widen(run, table, run.Fit.ExpectedSquaredError(context), context)
            : run.Fit.Mse;
        for (int cell = 0; cell < cells; cell++)
        {
            PublishCell(run, cell, set);
            publishedExpected[cell] = PublishedError(run, cell, expected[cell], set);
            RequireFinite(set, cell, expected[cell]);
        }

        set = set with { CrossTerms = CrossTerms(run, set.Mse), AnalyticMse = set.Mse };
        if (run.Fit.Posteriors(run.Transform.Inverse, style.Options.ConfidenceLevel, context) is { } posteriors)
            return PosteriorPublisher.Publish(set, run, posteriors, expected);
        if (run.Fit.OnLinkScale(context) is var (centre, linkVariance))
            return set.WithScale(Transform.Of(set.Transform).OutOf(run.Problem!.Spec.Per), centre, linkVariance);
        if (run.Transform.Kind == TransformKind.None)
            return set;
        double[] intervalVariance = [.. run.Fit.Mse.Zip(expected, Math.Max)];
        return set.WithScale(run.Transform, run.Fit.Prediction.Estimate, intervalVariance);
    }

    /// <summary>
    /// Keeps each row's 2×2 MSE positive semi-definite, and its cross term unknown where either MSE is.
    /// </summary>
    public static void LimitCrossTerms(Span<double> crossTerms, double[] mse, CellLayout layout)
    {
        for (int row = 0; row < crossTerms.Length; row++)
        {
            double bound = Math.Sqrt(mse[layout.Cell(0, row)]) * Math.Sqrt(mse[layout.Cell(1, row)]);
            // Adding 0 turns −0 into 0.
            crossTerms[row] = Math.Max(-bound, Math.Min(bound, crossTerms[row])) + 0.0;
        }
    }

    private static void WarnOfFewAreas(ModelRun run, RunContext context)
    {
        // Curves count by their degrees of freedom, which only the summary of a single indicator gives.
        int variances = run.Summary.Parameters.Count(parameter => parameter.Kind != ParameterKind.Coefficient);
        double spare = run.Indicators is [_]
            ? run.Summary.Values - (run.Summary.ParameterCount - variances)
            : run.Indicators.Min(indicator => indicator.Observations.Count - indicator.Design.Columns.Count);
        if (spare >= FreeParameter.LeastDegrees)
            return;
        context.Warn(
            $"Fewer than {FreeParameter.LeastDegrees} areas are to spare beyond the model's coefficients, "
                + "too few to bound the area variance. The intervals are wide, and may still be too short. "
                + "Use fewer terms or more areas."
        );
    }

    private static void PublishCell(ModelRun run, int cell, EstimateSet set)
    {
        set.Source[cell] = run.SourceOf(cell);
        if (set.Source[cell] == EstimateSource.None)
            return;

        Prediction prediction = run.Fit.Prediction;
        double centre = prediction.Estimate[cell];
        double mse = run.Fit.Mse[cell];
        set.MseMethod[cell] = AnalyticMethod;
        set.Synthetic[cell] = run.Transform.Moments(prediction.Synthetic[cell], mse).Mean;
        if (run.IsExact(cell))
        {
            set.Estimate[cell] = set.Direct[cell];
            set.Mse[cell] = 0;
            set.Shrinkage[cell] = 1;
            return;
        }

        (set.Estimate[cell], set.Mse[cell]) = run.Transform.Moments(centre, mse);
        set.Shrinkage[cell] = prediction.Shrinkage[cell];
    }

    private static double PublishedError(ModelRun run, int cell, double expected, EstimateSet set)
    {
        if (set.Source[cell] == EstimateSource.None)
            return double.NaN;
        return run.IsExact(cell) ? 0 : run.Transform.Moments(run.Fit.Prediction.Estimate[cell], expected).Variance;
    }

    private static void RequireFinite(EstimateSet set, int cell, double expected)
    {
        if (set.Source[cell] != EstimateSource.None && !double.IsFinite(set.Estimate[cell] + set.Mse[cell] + expected))
        {
            throw new SaeException(
                ErrorId.NotConverged,
                $"The fit gives no finite estimate for {set.Input.Place(set.Layout.RowOf(cell))}. "
                    + "Check that row's covariates, which may lie far from the others'."
            );
        }
    }

    private static double[] CrossTerms(ModelRun run, double[] publishedMse)
    {
        double[] centre = run.Fit.Prediction.Estimate;
        double[] mse = run.Fit.Mse;
        double[] terms = [.. run.Fit.CrossMse];
        for (int row = 0; row < terms.Length; row++)
        {
            int first = run.Layout.Cell(0, row);
            int second = run.Layout.Cell(1, row);
            terms[row] = run.Transform.Covariance(centre[first], centre[second], mse[first], mse[second], terms[row]);
        }
        LimitCrossTerms(terms, publishedMse, run.Layout);
        return terms;
    }

    private static double[] Unknown(int cells)
    {
        double[] values = new double[cells];
        Array.Fill(values, double.NaN);
        return values;
    }
}
