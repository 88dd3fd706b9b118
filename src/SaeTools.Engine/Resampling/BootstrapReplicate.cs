using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>Draws from a fit and refits. It sums the squared errors and then, if there is room, the refit's G₁.</summary>
internal sealed class BootstrapReplicate(IFittedModel fit, BootstrapMethod method, PublishingStep? publishing)
    : IReplicate
{
    private readonly IRefitter _refitter = fit.CreateRefitter();
    private readonly Prediction _refit = new(fit.Prediction.Areas, fit.Prediction.Indicators);
    private readonly double[] _reference = new double[fit.Prediction.Estimate.Length],
        _direct = new double[fit.Prediction.Estimate.Length];

    public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
    {
        fit.Draw(ref stream, _reference, _direct);
        if (!_refitter.TryRefit(_direct, _refit))
            return false;
        // Direct measures against the drawn truth; the others against the best predictor, and add G₁ for the rest.
        if (method != BootstrapMethod.Direct)
            fit.PredictAtFit(_direct, _reference);
        publishing?.Apply(_refit, _reference, _direct);

        Span<double> error = _reference;
        int cells = error.Length,
            terms = _refit.G1.Length;
        Kernels.AddScaled(_refit.Estimate, -1, error, error);
        Kernels.AddProduct(sums[..cells], error, error, sums);
        Kernels.AddProduct(sums[cells..terms], error, error[(terms - cells)..], sums[cells..]);
        Kernels.AddScaled(sums[terms..], 1, _refit.G1, sums[terms..]);
        return true;
    }
}
