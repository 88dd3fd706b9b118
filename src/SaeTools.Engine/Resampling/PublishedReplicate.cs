using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>
/// One thread's replicates of a set of estimates. Each draws all true values and data from the fit, refits, and repeats
/// what was done to the real estimates, so the errors of all cells are joint, and on the published scale.
/// </summary>
internal sealed class PublishedReplicate(EstimateSet set, ModelRun run)
{
    private readonly ISimulator _simulator = run.Fit.CreateSimulator();
    private readonly Prediction _refit = new(run.Layout);
    private readonly double[] _truth = new double[run.Layout.Cells];
    private readonly double[] _direct = new double[run.Layout.Cells];
    private readonly double[] _scale = [.. Enumerable.Repeat(1.0, run.Layout.Cells)];
    private readonly OwnErrors _ownErrors = new(set.Unadjusted ?? set, run);
    private readonly DirectErrors _directErrors = new(set, run);
    private readonly int[] _exactCells = [.. Enumerable.Range(0, run.Layout.Cells).Where(run.IsExact)];

    /// <summary>Where the last draw left its stream, for the errors of the adjustments' targets.</summary>
    private NormalStream _rest;

    /// <returns>False if the refit did not converge.</returns>
    public bool TryDraw(ref NormalStream stream)
    {
        _simulator.Draw(ref stream, _truth, _direct);
        if (!_simulator.TryRefit(_direct, _refit))
            return false;
        foreach (int cell in _exactCells)
            _refit.Estimate[cell] = _truth[cell];

        if (_simulator.TryScaleToRealData(_direct, _scale) || _ownErrors.IsTransformed)
            MoveToRealAreas(ref stream);
        else if (set.Adjustments.Count > 0)
            PublishDirect(ref stream);
        _rest = stream;
        return true;
    }

    /// <summary>
    /// Estimate − truth in the last draw. It means nothing for a cell that has no published estimate.
    /// </summary>
    public void Errors(Span<double> error)
    {
        Span<double> estimate = error;
        _refit.Estimate.CopyTo(estimate);
        NormalStream stream = _rest;
        for (int step = 0; step < set.Adjustments.Count; step++)
            set.Adjustments[step].Repeat(estimate, _direct, _truth, ref stream);
        Kernels.AddScaled(estimate, -1, _truth, error);
    }

    /// <inheritdoc cref="ISimulator.DrawExcessError"/>
    public void DrawExcessError(NormalStream stream, Span<double> standard) =>
        _simulator.DrawExcessError(ref stream, standard);

    /// <summary>Moves the true values, and the direct estimates with them, away from the model's estimates.</summary>
    public void MoveTruth(ReadOnlySpan<double> shift)
    {
        Kernels.AddScaled(_truth, 1, shift, _truth);
        Kernels.AddScaled(_direct, 1, shift, _direct);
    }

    /// <summary>Keeps the draw's errors, but about the real estimates and on the published scale.</summary>
    private void MoveToRealAreas(ref NormalStream stream)
    {
        bool needsDirect = set.Adjustments.Count > 0;
        for (int cell = 0; cell < _truth.Length; cell++)
        {
            double refit = _refit.Estimate[cell];
            double truth = _truth[cell];
            _refit.Estimate[cell] = _ownErrors.Estimate[cell];
            _truth[cell] = _ownErrors.Estimate[cell] - _ownErrors.Error(cell, refit, truth, _scale[cell]);
            if (!needsDirect)
                continue;
            double samplingError = _ownErrors.SamplingError(cell, _direct[cell], refit, truth, _scale[cell]);
            _direct[cell] = _truth[cell] + _directErrors.Draw(cell, samplingError, ref stream);
        }
    }

    private void PublishDirect(ref NormalStream stream)
    {
        for (int cell = 0; cell < _truth.Length; cell++)
            _direct[cell] = _truth[cell] + _directErrors.Draw(cell, _direct[cell] - _truth[cell], ref stream);
    }
}
