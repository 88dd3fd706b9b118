using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>
/// The sampling errors of a replicate's direct estimates on the published scale, which a benchmark's target carries.
/// A direct estimate is unbiased on its own scale, so the model's error is rescaled, and not mapped back.
/// </summary>
internal sealed class DirectErrors
{
    /// <summary>What the model's drawn error is multiplied by; NaN for a cell without a direct estimate.</summary>
    private readonly double[] _scale;

    /// <summary>For a direct estimate that the fit could not use, its standard error; otherwise 0.</summary>
    private readonly double[] _ownError;

    public DirectErrors(EstimateSet set, ModelRun run)
    {
        _scale = new double[set.Layout.Cells];
        _ownError = new double[set.Layout.Cells];
        if (set.Adjustments.Count == 0)
            return;
        for (int indicator = 0; indicator < set.Layout.Indicators; indicator++)
        {
            double pooledVariance = PooledVariance(set, run, indicator);
            foreach (int cell in set.Layout.CellsOf(indicator))
            {
                if (double.IsNaN(set.Direct[cell]))
                    _scale[cell] = double.NaN;
                else if (run.IsExact(cell))
                    _scale[cell] = 0;
                else if (run.IsObserved(cell))
                    _scale[cell] = Scale(set, run, cell);
                else
                    _ownError[cell] = Math.Sqrt(
                        set.DirectVariance[cell] > 0 ? set.DirectVariance[cell] : pooledVariance
                    );
            }
        }
    }

    /// <param name="modelError">The drawn direct estimate less the truth, on the model's scale.</param>
    public double Draw(int cell, double modelError, ref NormalStream stream) =>
        _ownError[cell] > 0 ? _ownError[cell] * stream.Next() : _scale[cell] * modelError;

    /// <summary>An observed cell's standard error on the published scale, over that on the model's.</summary>
    private static double Scale(EstimateSet set, ModelRun run, int cell)
    {
        if (run.Transform.Kind == TransformKind.None)
            return 1;
        bool isCount = run.Problem?.Spec.Family is Family.Poisson or Family.Binomial;
        if (set.DirectVariance[cell] > 0 && !isCount)
            return Math.Sqrt(set.DirectVariance[cell] * run.Precision(cell));
        // A count's variance follows its mean, and a share of 0 or 1 has none of its own. So the transformation's slope
        // is taken at the model's estimate.
        double estimate = run.Transform.Moments(run.Fit.Prediction.Estimate[cell], run.Fit.Mse[cell]).Mean;
        return 1 / Math.Sqrt(run.Transform.ScaledVariance(estimate, 1));
    }

    /// <summary>
    /// For direct estimates without a variance: the mean of (direct − estimate)² − MSE among them. They mostly come
    /// from the smallest samples, so it is taken to be no less than the others' mean variance.
    /// </summary>
    private static double PooledVariance(EstimateSet set, ModelRun run, int indicator)
    {
        int[] given =
        [
            .. set.Layout.CellsOf(indicator).Where(cell => double.IsFinite(set.Direct[cell] + set.Estimate[cell])),
        ];
        double Excess(int cell)
        {
            (double estimate, double mse) = run.Transform.Moments(run.Fit.Prediction.Estimate[cell], run.Fit.Mse[cell]);
            double residual = set.Direct[cell] - estimate;
            return residual * residual - mse;
        }
        double fromResiduals = given
            .Where(cell => !run.IsObserved(cell) && !(set.DirectVariance[cell] > 0))
            .Select(Excess)
            .DefaultIfEmpty()
            .Average();
        double fromOthers = given.Select(cell => set.DirectVariance[cell]).Where(v => v > 0).DefaultIfEmpty().Average();
        return Math.Max(fromResiduals, fromOthers);
    }
}
