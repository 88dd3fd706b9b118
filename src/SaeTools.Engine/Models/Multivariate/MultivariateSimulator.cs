using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>Draws from a fit of several indicators, with its pattern of missing values, and refits.</summary>
internal sealed class MultivariateSimulator : ISimulator
{
    private readonly MultivariateDesign _design;
    private readonly MultivariateLikelihood _fitted;
    private readonly MultivariateLikelihood _likelihood;
    private readonly MultivariatePredictor _predictor;
    private readonly LikelihoodClimber _climber;
    private readonly SquareMatrix _effectRoot;
    private readonly double[] _start;
    private readonly double[] _point;
    private readonly double[] _residual;
    private readonly double[] _weightedResidual;

    /// <param name="fitted">At the maximum. It is only read, so threads share it.</param>
    /// <param name="maximum">Where refits begin.</param>
    public MultivariateSimulator(
        MultivariateDesign design,
        FitMethod method,
        MultivariateLikelihood fitted,
        double[] maximum
    )
    {
        _design = design;
        _fitted = fitted;
        _likelihood = new MultivariateLikelihood(design, method);
        _predictor = new MultivariatePredictor(design, _likelihood);
        _climber = new LikelihoodClimber(_likelihood, maximum.Length);
        _effectRoot = new SquareMatrix(design.Packing.Order);
        _effectRoot.SetRoot(fitted.Effects);
        _start = maximum;
        _point = new double[maximum.Length];
        _residual = new double[design.Layout.Cells];
        _weightedResidual = new double[design.Layout.Cells];
    }

    public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        Span<double> standardEffects = direct;
        stream.Fill(standardEffects);
        MultivariatePredictor.AddEffects(_design.Layout, _fitted.Synthetic, _effectRoot, standardEffects, truth);
        stream.Fill(direct);
        _design.Sampling.AddTo(truth, direct, _design.Layout);
    }

    public bool TryRefit(ReadOnlySpan<double> direct, Prediction result)
    {
        _likelihood.Load(direct);
        _start.CopyTo(_point, 0);
        if (double.IsNaN(_climber.Climb(_point, LikelihoodClimber.RefitTolerance)))
            return false;
        _predictor.Predict(result);
        return true;
    }

    public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate)
    {
        Kernels.AddScaled(direct, -1, _fitted.Synthetic, _residual);
        _fitted.Weights.Apply(_residual, _weightedResidual);
        MultivariatePredictor.AddEffects(
            _design.Layout,
            _fitted.Synthetic,
            _fitted.Effects,
            _weightedResidual,
            estimate
        );
    }
}
