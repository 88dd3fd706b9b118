using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Resampling;

/// <summary>
/// Turns a replicate's errors into errors of the real areas. A replicate draws a fresh truth for every area, so where
/// the size of an error depends on the truth or the data, as on a curved scale, its errors are those of random areas.
/// They are rescaled and not mapped back, since the variance of a skewed error would rest on a few wild replicates.
/// </summary>
internal sealed class OwnErrors
{
    private readonly ModelRun _run;

    /// <summary>The scale of each cell's interval, where the model's own vectors are on the published one.</summary>
    private readonly Transform[] _intervalScale;

    /// <summary>From the model's scale to the published one: the ratio of the analytic RMSEs.</summary>
    private readonly double[] _slope;

    /// <summary>For an amount without a direct estimate, the variance of its logarithm; otherwise 0.</summary>
    private readonly double[] _logVariance;

    /// <param name="own">The model's own set, before any adjustment.</param>
    public OwnErrors(EstimateSet own, ModelRun run)
    {
        _run = run;
        int[] cells = [.. Enumerable.Range(0, run.Layout.Cells)];
        Transform plain = Transform.Of(TransformKind.None);
        Estimate = Array.ConvertAll(own.Estimate, value => double.IsNaN(value) ? 0 : value);
        _intervalScale = Array.ConvertAll(cells, cell => IsTransformed ? plain : own.ScaleOf(cell));
        _slope = Array.ConvertAll(cells, cell => double.IsNaN(own.Estimate[cell]) ? 0 : Slope(own, cell));
        _logVariance = Array.ConvertAll(cells, LogVariance);
    }

    /// <summary>The real estimates, about which the errors are applied; 0 where there is none.</summary>
    public double[] Estimate { get; }

    public bool IsTransformed => _run.Transform.Kind != TransformKind.None;

    /// <summary>Estimate − truth, on the published scale.</summary>
    /// <param name="scale">From <see cref="ISimulator.TryScaleToRealData"/>.</param>
    public double Error(int cell, double refit, double truth, double scale)
    {
        double logVariance = _logVariance[cell];
        if (!(logVariance > 0 && refit > 0 && truth > 0))
            return _slope[cell] * scale * (refit - truth);

        // A log-normal truth has its mean half the logarithm's variance above its median.
        double logError = Math.Log(refit / truth) - logVariance / 2;
        return logError * Math.Sqrt(_run.Fit.Prediction.G1[cell] / logVariance);
    }

    /// <summary>
    /// Direct estimate − truth, on the model's scale: the estimate's error, and a residual that is independent of it.
    /// </summary>
    public double SamplingError(int cell, double direct, double refit, double truth, double scale) =>
        scale * (refit - truth) + ResidualScale(cell) * (direct - refit);

    /// <summary>
    /// A share's sampling variance follows p(1 − p), and an amount's its square. The drawn one is taken at the
    /// regression part: at the refit it would shrink high residuals and stretch low ones, and so bias their sum.
    /// </summary>
    private double ResidualScale(int cell)
    {
        Transform interval = _intervalScale[cell];
        double Variance(double value) => interval.IsShare ? value * (interval.Whole - value) : value * value;
        return interval.Kind == TransformKind.None
            ? 1
            : ISimulator.ErrorScale(Variance(Estimate[cell]), Variance(_run.Fit.Prediction.Synthetic[cell]));
    }

    private double Slope(EstimateSet own, int cell)
    {
        if (!IsTransformed)
            return 1;
        double mse = _run.Fit.Mse[cell];
        return mse > 0 ? Math.Sqrt(own.AnalyticMse[cell] / mse) : 0;
    }

    private double LogVariance(int cell)
    {
        bool isLogNormal = _intervalScale[cell].Kind == TransformKind.Log && !_run.IsObserved(cell);
        return isLogNormal && Estimate[cell] > 0
            ? Transform.LogVariance(Estimate[cell], _run.Fit.Prediction.G1[cell])
            : 0;
    }
}
