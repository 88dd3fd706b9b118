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
    private readonly DirectErrors _directErrors = new(set, run);
    private readonly int[] _exactCells = [.. Enumerable.Range(0, run.Layout.Cells).Where(run.IsExact)];

    /// <returns>False if the refit did not converge.</returns>
    public bool TryDraw(ref NormalStream stream)
    {
        _simulator.Draw(ref stream, _truth, _direct);
        if (!_simulator.TryRefit(_direct, _refit))
            return false;
        if (run.Transform.Kind != TransformKind.None || set.Adjustments.Count > 0)
        {
            for (int cell = 0; cell < _truth.Length; cell++)
                TransformBack(cell, ref stream);
        }
        foreach (int cell in _exactCells)
            _refit.Estimate[cell] = _truth[cell];
        return true;
    }

    /// <summary>
    /// Estimate − truth in the last draw. It means nothing for a cell that has no published estimate.
    /// </summary>
    public void Errors(Span<double> error)
    {
        Span<double> estimate = error;
        _refit.Estimate.CopyTo(estimate);
        for (int step = 0; step < set.Adjustments.Count; step++)
            set.Adjustments[step].Repeat(estimate, _direct, _truth);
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

    private void TransformBack(int cell, ref NormalStream stream)
    {
        double samplingError = _direct[cell] - _truth[cell];
        _truth[cell] = run.Transform.Inverse(_truth[cell]);
        _direct[cell] = _truth[cell] + _directErrors.Draw(cell, samplingError, ref stream);

        // The refit's MSE is its own G₁ plus the fit's smaller terms, which barely vary.
        double smallerTerms = run.Fit.Mse[cell] - run.Fit.Prediction.G1[cell];
        double mse = Math.Max(0, _refit.G1[cell] + smallerTerms);
        _refit.Estimate[cell] = run.Transform.Mean(_refit.Estimate[cell], mse);
    }
}
