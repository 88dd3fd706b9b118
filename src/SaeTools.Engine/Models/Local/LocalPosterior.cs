using System.Runtime.CompilerServices;
using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>
/// The published estimates' squared error, averaged over each area's own variance s. The smoothed mean is held, and s
/// is taken as constant in the area's window, whose residuals give its likelihood. All areas share one grid, of
/// midpoints in log(s + c).
/// </summary>
internal sealed class LocalPosterior
{
    /// <summary>
    /// A window with fewer degrees of freedom cannot bound s, and is made up to these from all areas.
    /// </summary>
    private const double LeastDegrees = 10;

    /// <summary>c, in typical sampling variances. Far below it, s makes little difference.</summary>
    private const double OffsetShare = 0.25;

    /// <summary>The step is 1.3 standard deviations of the best known log(s + c), within these limits.</summary>
    private const double StepInDeviations = 1.3;
    private const double WidestStep = 0.25;

    /// <summary>Rounding s + c to this step moves an interval's end by under 0.5% of its width.</summary>
    private const double NarrowestStep = 0.03;

    /// <summary>The grid ends where a point adds less than this share of the largest one, in every area.</summary>
    private const double Negligible = 1e-3;

    /// <summary>At the narrowest step, this spans 40 orders of magnitude.</summary>
    private const int MostSteps = 3_000;

    private readonly Observations _observations;
    private readonly Prediction _fit;
    private readonly double[] _meanMse;
    private readonly ISmoother _window;
    private readonly double _offset;

    /// <summary>
    /// 1 + Δ₁: the share of an observed area's degree of freedom that the mean leaves to its residual.
    /// </summary>
    private readonly double[] _free;

    /// <summary>1/ΣK², the number of areas that a window is worth.</summary>
    private readonly double[] _size;

    /// <summary>The power of all areas' likelihood that makes up a small window.</summary>
    private readonly double[] _borrowed;
    private readonly FreeParameter _prior;
    private readonly double[] _terms;
    private readonly double[] _windowMeans;

    // Each area's sums over the grid, with weights relative to its highest point so far.
    private readonly double[] _peak;
    private readonly double[] _sumOfWeights;
    private readonly double[] _sumOfErrors;

    /// <param name="meanMse">The MSE of the smoothed mean, at the fitted variances.</param>
    /// <param name="window">Kernel weights K, which are not negative and sum to 1.</param>
    public LocalPosterior(Observations observations, Prediction fit, MeanFit mean, double[] meanMse, ISmoother window)
    {
        _observations = observations;
        _fit = fit;
        _meanMse = meanMse;
        _window = window;
        _offset = OffsetShare * observations.TypicalVariance;
        _free = [.. mean.Delta1.Select((delta, d) => observations.IsObserved[d] ? 1 + delta : 0)];
        double[] squaredWeights = window.Of([.. Enumerable.Repeat(1.0, observations.Areas)], squared: true);
        _size = Array.ConvertAll(squaredWeights, sum => 1 / sum);

        double allSpare = Math.Max(1, _free.Sum());
        double wanted = Math.Min(allSpare, LeastDegrees);
        _borrowed = [.. window.Of(_free).Zip(_size, (free, size) => Math.Max(0, wanted - free * size) / allSpare)];
        double variance = observations.Rows.Average(d => fit.Variance[d]);
        _prior = FreeParameter.Variance(variance, _offset, variance + observations.TypicalVariance, wanted);

        _terms = new double[observations.Areas];
        _windowMeans = new double[observations.Areas];
        _peak = [.. Enumerable.Repeat(double.NegativeInfinity, observations.Areas)];
        _sumOfWeights = new double[observations.Areas];
        _sumOfErrors = new double[observations.Areas];
    }

    public double[] ExpectedSquaredError(RunContext context)
    {
        double step = Math.Clamp(StepInDeviations * Math.Sqrt(2 / _size.Max()), NarrowestStep, WidestStep);
        bool Matters(int point)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            return Add(_offset * (Math.Exp((point + 0.5) * step) - 1));
        }

        int start = (int)((_prior.Start - Math.Log(_offset)) / step);
        int above = start;
        while (above < start + MostSteps && Matters(above))
            above++;
        int below = start - 1;
        while (below >= 0 && Matters(below))
            below--;
        return [.. _sumOfErrors.Zip(_sumOfWeights, (errors, weights) => errors / weights)];
    }

    /// <returns>Whether the point mattered to any area.</returns>
    [MethodImpl(Kernels.Hot)]
    private bool Add(double variance)
    {
        for (int d = 0; d < _terms.Length; d++)
        {
            double weight = _observations.Precision[d] / (1 + variance * _observations.Precision[d]);
            _terms[d] = weight > 0 ? (_free[d] * Math.Log(weight) - weight * Residual(d) * Residual(d)) / 2 : 0;
        }
        _window.Apply(_terms, _windowMeans);
        double ofAllAreas = Kernels.Sum(_terms);
        double logPrior = _prior.LogPrior(Math.Log(variance)) + Math.Log((variance + _offset) / variance);

        bool matters = false;
        for (int d = 0; d < _terms.Length; d++)
        {
            double height = _size[d] * _windowMeans[d] + _borrowed[d] * ofAllAreas + logPrior;
            double weight = RelativeWeight(d, height);
            double weightedError = weight * SquaredError(d, variance);
            _sumOfWeights[d] += weight;
            _sumOfErrors[d] += weightedError;
            matters |= weight > Negligible || weightedError > Negligible * _sumOfErrors[d];
        }
        return matters;
    }

    private double RelativeWeight(int d, double height)
    {
        if (height <= _peak[d])
            return Math.Exp(height - _peak[d]);
        double rescale = Math.Exp(_peak[d] - height);
        _sumOfWeights[d] *= rescale;
        _sumOfErrors[d] *= rescale;
        _peak[d] = height;
        return 1;
    }

    /// <summary>(1−γ)s + (1−γ)²·MSE(m̂) + (the estimate at s − the published one)².</summary>
    private double SquaredError(int d, double variance)
    {
        double rest = 1 / (1 + variance * _observations.Precision[d]);
        // The mean's error grows with the variance of the values that it averages.
        double growth = (variance + _observations.TypicalVariance) / (_fit.Variance[d] + _observations.TypicalVariance);
        double shift = (1 - rest - _fit.Shrinkage[d]) * Residual(d);
        return rest * variance + rest * rest * growth * _meanMse[d] + shift * shift;
    }

    private double Residual(int d) => _observations.Direct[d] - _fit.Synthetic[d];
}
