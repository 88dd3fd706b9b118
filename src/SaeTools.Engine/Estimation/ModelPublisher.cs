using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Turns a fit into estimates on the original scale, and withholds those that the data do not support.</summary>
internal static class ModelPublisher
{
    public static EstimateSet Publish(ModelRun run, AreaTable table, RowStyle style, Transform transform)
    {
        Prediction prediction = run.Fit.Prediction;
        int areas = table.RowCount,
            cells = prediction.Estimate.Length;
        double[] estimate = [.. prediction.Estimate],
            mse = [.. run.Fit.Mse],
            synthetic = [.. prediction.Synthetic],
            shrinkage = [.. prediction.Shrinkage];
        var source = new EstimateSource[cells];
        string?[] method = new string?[cells];
        for (int d = 0; d < mse.Length - cells; d++)
            mse[cells + d] = transform.Covariance(
                estimate[d],
                estimate[areas + d],
                mse[d],
                mse[areas + d],
                mse[cells + d]
            );

        for (int cell = 0; cell < cells; cell++)
        {
            (Indicator indicator, int d) = (run.Indicators[cell / areas], cell % areas);
            source[cell] =
                !indicator.Design.CanPredict[d] ? EstimateSource.None
                : indicator.Observations.IsObserved[d] ? EstimateSource.Composite
                : run.Indicators[^(1 + cell / areas)].Observations.IsObserved[d] ? EstimateSource.Borrowed
                : EstimateSource.Synthetic;
            if (source[cell] == EstimateSource.None)
            {
                estimate[cell] = mse[cell] = synthetic[cell] = shrinkage[cell] = double.NaN;
                continue;
            }
            synthetic[cell] = transform.Moments(synthetic[cell], mse[cell]).Mean;
            (estimate[cell], mse[cell]) = transform.Moments(estimate[cell], mse[cell]);
            method[cell] = "Analytic";
            if (indicator.IsExact(d))
                (estimate[cell], mse[cell], shrinkage[cell]) = (indicator.Response.Direct[d], 0, 1);
            if (!double.IsFinite(estimate[cell] + mse[cell]))
                throw new SaeException(
                    ErrorId.NotConverged,
                    $"The fit gives no finite estimate for {table.Place(d)}. Check that row's covariates, which may lie far from the others'."
                );
        }
        LimitCrossMse(mse, cells);

        return new EstimateSet
        {
            Input = table,
            Origin = run,
            Style = style,
            Estimate = estimate,
            Mse = mse,
            MseMethod = method,
            Direct = [.. run.Indicators.SelectMany(indicator => indicator.Response.Direct)],
            DirectVariance = [.. run.Indicators.SelectMany(indicator => indicator.Response.Variance)],
            Synthetic = synthetic,
            Shrinkage = shrinkage,
            Source = source,
            Scale =
                transform.Kind == TransformKind.None
                    ? null
                    : new ModelScale(transform, prediction.Estimate, run.Fit.Mse, estimate, mse),
        };
    }

    /// <summary>Keeps each area's 2×2 MSE positive semi-definite, and its cross term unknown where either MSE is.</summary>
    public static void LimitCrossMse(double[] mse, int cells)
    {
        int areas = mse.Length - cells;
        for (int d = 0; d < areas; d++)
        {
            double bound = Math.Sqrt(mse[d]) * Math.Sqrt(mse[areas + d]);
            mse[cells + d] = Math.Max(-bound, Math.Min(bound, mse[cells + d])) + 0.0;
        }
    }
}
