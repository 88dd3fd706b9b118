using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>Measures a replicate's published estimates against its true values.</summary>
internal sealed class DirectReplicate(EstimateSet set, ModelRun run) : IReplicate
{
    private readonly PublishedReplicate _replicate = new(set, run);
    private readonly double[] _error = new double[run.Layout.Cells];

    public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
    {
        if (!_replicate.TryDraw(ref stream))
            return false;
        _replicate.Errors(_error);
        new BootstrapSums(sums, run.Layout).AddErrors(_error);
        return true;
    }
}

/// <summary>
/// Measures a refit against the best predictor, which leaves out the part of the MSE that G₁ gives exactly.
/// </summary>
internal sealed class TermToTermReplicate(IFittedModel fit) : IReplicate
{
    private readonly ISimulator _simulator = fit.CreateSimulator();
    private readonly Prediction _refit = new(fit.Prediction.Layout);
    private readonly double[] _direct = new double[fit.Prediction.Layout.Cells];

    // One buffer serves three steps in turn, which keeps a replicate in the processor's cache.
    private readonly double[] _buffer = new double[fit.Prediction.Layout.Cells];

    public bool TryRun(int replicate, ref NormalStream stream, Span<double> sums)
    {
        _simulator.Draw(ref stream, truth: _buffer, _direct);
        if (!_simulator.TryRefit(_direct, _refit))
            return false;
        Span<double> bestPredictor = _buffer;
        _simulator.PredictAtFit(_direct, bestPredictor);
        Span<double> error = _buffer;
        Kernels.AddScaled(_refit.Estimate, -1, bestPredictor, error);

        var parts = new BootstrapSums(sums, _refit.Layout);
        parts.AddErrors(error);
        _simulator.ConditionOnRealData(_refit.G1);
        parts.AddG1(_refit);
        return true;
    }
}
