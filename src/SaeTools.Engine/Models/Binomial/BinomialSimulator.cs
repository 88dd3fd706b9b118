using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Binomial;

/// <summary>
/// Draws true shares and counts of cases from a fit, and fits them. An exact area's share is its truth.
/// </summary>
/// <param name="fit">Last evaluated at the maximum. It is only read.</param>
/// <param name="g1">Of the real data.</param>
internal sealed class BinomialSimulator(Basis basis, ShareData data, BinomialEquation fit, double[] g1) : ISimulator
{
    /// <summary>Of the area variance. It moves an estimate by a thousandth of its error, at most.</summary>
    private const double VarianceTolerance = 1e-3;

    private readonly BinomialEquation _equation = new(basis, data.Sizes, BinomialModel.RefitTolerance);
    private readonly LogitPosterior _posterior = new();
    private readonly double[] _shares = new double[data.Areas];

    public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        double deviation = Math.Sqrt(fit.Variance);
        for (int d = 0; d < data.Areas; d++)
        {
            double share = LogitPosterior.Logistic(fit.Logits[d] + deviation * stream.Next());
            bool hasError = data.Sizes[d] > 0 && !data.IsExact[d];
            truth[d] = data.Whole * share;
            direct[d] = hasError ? data.Whole * BinomialDraw.Share(data.Sizes[d], share, ref stream) : truth[d];
        }
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        for (int d = 0; d < data.Areas; d++)
            _shares[d] = direct[d] / data.Whole;
        _equation.Load(_shares, fit.Coefficients);
        if (double.IsNaN(VarianceRoot.Find(_equation, fit.Variance, VarianceTolerance).Variance))
            return false;
        for (int d = 0; d < data.Areas; d++)
        {
            _posterior.Condition(cases: 0, size: 0, _equation.Logits[d], _equation.Variance);
            ShareMoments prior = _posterior.Share().OutOf(data.Whole);
            result.Synthetic[d] = prior.Mean;
            result.Variance[d] = prior.Variance;

            ShareMoments share = data.Sizes[d] > 0 ? _equation.Posterior(d).Share().OutOf(data.Whole) : prior;
            result.Estimate[d] = data.IsExact[d] ? direct[d] : share.Mean;
            result.G1[d] = share.Variance;
        }
        return true;
    }

    public bool TryScaleToRealData(ReadOnlySpan<double> direct, Span<double> scale)
    {
        for (int d = 0; d < data.Areas; d++)
        {
            _posterior.Condition(Cases(direct, d), data.Sizes[d], fit.Logits[d], fit.Variance);
            scale[d] =
                fit.Variance > 0 ? ISimulator.ErrorScale(g1[d], _posterior.Share().OutOf(data.Whole).Variance) : 1;
        }
        return true;
    }

    public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate)
    {
        for (int d = 0; d < data.Areas; d++)
        {
            _posterior.Condition(Cases(direct, d), data.Sizes[d], fit.Logits[d], fit.Variance);
            estimate[d] = data.IsExact[d] ? direct[d] : _posterior.Share().OutOf(data.Whole).Mean;
        }
    }

    private double Cases(ReadOnlySpan<double> direct, int d) => data.Sizes[d] * (direct[d] / data.Whole);
}
