using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Robust;

/// <summary>Draws from a fitted mixture, with new outliers each time, and refits the mixture.</summary>
internal sealed class MixtureSimulator : ISimulator
{
    private readonly Observations _observations;
    private readonly RobustFit _fit;
    private readonly MixtureLikelihood _likelihood;
    private readonly LikelihoodClimber _climber;
    private readonly Prediction _ofRealData;
    private readonly double[] _start;
    private readonly double[] _point;

    /// <param name="maximum">Where refits begin.</param>
    public MixtureSimulator(Basis basis, Observations observations, RobustFit fit, double[] maximum)
    {
        _observations = observations;
        _fit = fit;
        _likelihood = new MixtureLikelihood(basis, observations);
        _climber = new LikelihoodClimber(_likelihood, maximum.Length);
        _ofRealData = new Prediction(observations.Areas);
        _start = maximum;
        _point = new double[maximum.Length];
    }

    public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        Mixture mixture = _fit.Mixture;
        for (int d = 0; d < truth.Length; d++)
        {
            double variance = stream.NextUniform() <= mixture.Share ? mixture.Wide : mixture.Narrow;
            truth[d] = _fit.Prediction.Synthetic[d] + Math.Sqrt(variance) * stream.Next();
            direct[d] = truth[d] + _observations.StandardError[d] * stream.Next();
        }
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        _likelihood.Load(direct);
        _start.CopyTo(_point, 0);
        if (double.IsNaN(_climber.Climb(_point, LikelihoodClimber.RefitTolerance)))
            return false;
        _likelihood.Predict(direct, result);
        return true;
    }

    public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate)
    {
        double[] synthetic = _fit.Prediction.Synthetic;
        for (int d = 0; d < estimate.Length; d++)
        {
            var effect = new AreaEffect(_fit.Mixture, direct[d] - synthetic[d], _observations.Precision[d]);
            estimate[d] = synthetic[d] + effect.Mean;
        }
    }

    public bool TryScaleToRealData(ReadOnlySpan<double> direct, Span<double> scale)
    {
        Prediction real = _fit.Prediction;
        for (int d = 0; d < scale.Length; d++)
        {
            var effect = new AreaEffect(_fit.Mixture, direct[d] - real.Synthetic[d], _observations.Precision[d]);
            scale[d] = ISimulator.ErrorScale(real.G1[d], effect.Variance);
        }
        return true;
    }

    public void ConditionOnRealData(Span<double> g1)
    {
        _likelihood.Predict(_observations.Direct, _ofRealData);
        _ofRealData.G1.CopyTo(g1);
    }
}
