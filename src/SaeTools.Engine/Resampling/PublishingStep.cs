using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Resampling;

/// <summary>Repeats in a replicate what was done to the estimates after the fit: transforming back and benchmarking.</summary>
internal sealed class PublishingStep
{
    private readonly EstimateSet _set;
    private readonly Transform _transform;
    private readonly double[] _beyondG1,
        _errorScale;

    public PublishingStep(EstimateSet set, ModelRun run)
    {
        (_set, _transform) = (set, Transform.Of(set.Transform));
        (_beyondG1, _errorScale) = (new double[set.Estimate.Length], new double[set.Estimate.Length]);
        for (int cell = 0; cell < _beyondG1.Length; cell++)
        {
            (Observations observations, int d) = (
                run.Indicators[cell / set.AreaCount].Observations,
                cell % set.AreaCount
            );
            _beyondG1[cell] = run.Fit.Mse[cell] - run.Fit.Prediction.G1[cell];
            _errorScale[cell] =
                double.IsNaN(set.Direct[cell]) ? double.NaN
                : set.DirectVariance[cell] > 0 ? Math.Sqrt(set.DirectVariance[cell] * observations.Precision[d])
                : 0;
        }
    }

    /// <summary>Takes the refit's estimates, the truth and the direct estimates to the published scale, in place.</summary>
    public void Apply(Prediction refit, Span<double> truth, Span<double> direct)
    {
        for (int cell = 0; cell < truth.Length; cell++)
        {
            double error = direct[cell] - truth[cell];
            truth[cell] = _transform.Inverse(truth[cell]);
            // A direct estimate is unbiased on its own scale, so its error is rescaled and not mapped.
            direct[cell] = truth[cell] + _errorScale[cell] * error;
            // The refit's MSE is its own G₁ plus the fit's smaller terms, which barely vary.
            refit.Estimate[cell] = _transform
                .Moments(refit.Estimate[cell], Math.Max(0, refit.G1[cell] + _beyondG1[cell]))
                .Mean;
        }
        for (int step = 0; step < _set.Adjustments.Count; step++)
            _set.Adjustments[step].Repeat(refit.Estimate, direct, truth);
    }
}
