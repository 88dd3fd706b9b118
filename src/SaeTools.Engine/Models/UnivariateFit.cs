using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>A fit of one indicator: y = θ + u + e. Models differ only in how they find θ and the variance of u.</summary>
internal sealed class UnivariateFit(
    Observations observations,
    Prediction prediction,
    double[] mse,
    FitSummary summary,
    Func<IRefitter> createRefitter
) : IFittedModel
{
    private readonly double[] _effectDeviation = Array.ConvertAll(prediction.Variance, Math.Sqrt);

    public Observations Observations => observations;

    public Prediction Prediction => prediction;

    public double[] Mse => mse;

    public FitSummary Summary => summary;

    public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        stream.Fill(truth);
        stream.Fill(direct);
        Kernels.AddProduct(prediction.Synthetic, _effectDeviation, truth, truth);
        Kernels.AddProduct(truth, observations.StandardError, direct, direct);
    }

    public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate) => prediction.Blend(direct, estimate);

    public IRefitter CreateRefitter() => createRefitter();

    internal static SaeException NotConverged(string what) =>
        new(
            ErrorId.NotConverged,
            $"The {what} did not converge. Look for direct estimates or variances in the wrong units, or for covariates that nearly repeat each other, or try a simpler model."
        );
}
