using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>
/// One thread's replicates of a set of estimates. Each draws all true values and data from the fit, refits, and repeats
/// what was done to the real estimates, so the errors of all cells are joint, and on the published scale.
/// </summary>
internal sealed class PublishedReplicate
{
    private readonly EstimateSet _set;
    private readonly ModelRun _run;
    private readonly ISimulator _simulator;
    private readonly Prediction _refit;
    private readonly double[] _direct;
    private readonly DirectErrors _directErrors;
    private readonly int[] _exactCells;

    public PublishedReplicate(EstimateSet set, ModelRun run)
    {
        _set = set;
        _run = run;
        _simulator = run.Fit.CreateSimulator();
        _refit = new Prediction(run.Layout);
        _direct = new double[run.Layout.Cells];
        _directErrors = new DirectErrors(set, run);
        _exactCells = [.. Enumerable.Range(0, run.Layout.Cells).Where(run.IsExact)];
        Truth = new double[run.Layout.Cells];
    }

    /// <summary>Of the last draw. A cell that has no published estimate holds no meaningful value.</summary>
    public double[] Truth { get; }

    /// <inheritdoc cref="Truth"/>
    public double[] Estimate => _refit.Estimate;

    /// <returns>False if the refit did not converge.</returns>
    public bool TryDraw(ref NormalStream stream)
    {
        _simulator.Draw(ref stream, Truth, _direct);
        if (!_simulator.TryRefit(_direct, _refit))
            return false;
        if (_run.Transform.Kind != TransformKind.None || _set.Adjustments.Count > 0)
        {
            for (int cell = 0; cell < Truth.Length; cell++)
                TransformBack(cell, ref stream);
        }
        foreach (int cell in _exactCells)
            Estimate[cell] = Truth[cell];
        for (int step = 0; step < _set.Adjustments.Count; step++)
            _set.Adjustments[step].Repeat(Estimate, _direct, Truth);
        return true;
    }

    private void TransformBack(int cell, ref NormalStream stream)
    {
        double samplingError = _direct[cell] - Truth[cell];
        Truth[cell] = _run.Transform.Inverse(Truth[cell]);
        _direct[cell] = Truth[cell] + _directErrors.Draw(cell, samplingError, ref stream);

        // The refit's MSE is its own G₁ plus the fit's smaller terms, which barely vary.
        double smallerTerms = _run.Fit.Mse[cell] - _run.Fit.Prediction.G1[cell];
        double mse = Math.Max(0, _refit.G1[cell] + smallerTerms);
        Estimate[cell] = _run.Transform.Moments(Estimate[cell], mse).Mean;
    }
}
