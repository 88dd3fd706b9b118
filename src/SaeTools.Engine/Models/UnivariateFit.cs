using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// A fit of one indicator in independent areas: y = θ + u + e, with normal u and e. Such models differ only in how
/// they find θ and the variance of u.
/// </summary>
internal sealed class UnivariateFit(
    Observations observations,
    Prediction prediction,
    double[] mse,
    FitSummary summary,
    Func<IRefitter> createRefitter
) : IFittedModel
{
    public Observations Observations => observations;

    public Prediction Prediction => prediction;

    public double[] Mse => mse;

    public FitSummary Summary => summary;

    /// <summary>
    /// What computes <see cref="ExpectedSquaredError"/>. Without it, the variances are taken as known.
    /// </summary>
    public Func<RunContext, double[]>? AverageOverVariances { get; init; }

    public double[] ExpectedSquaredError(RunContext context) => AverageOverVariances?.Invoke(context) ?? mse;

    public IRefitter CreateRefitter() => createRefitter();

    public ISimulator CreateSimulator() => new Simulator(observations, prediction, createRefitter());

    internal static SaeException NotConverged(string what) =>
        new(
            ErrorId.NotConverged,
            $"The {what} did not converge. Look for direct estimates or variances in the wrong units, "
                + "or for covariates that nearly repeat each other, or try a simpler model."
        );

    private sealed class Simulator(Observations observations, Prediction fit, IRefitter refitter) : ISimulator
    {
        private readonly double[] _effectDeviation = Array.ConvertAll(fit.Variance, Math.Sqrt);

        public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
        {
            Span<double> standardEffect = truth;
            Span<double> standardError = direct;
            stream.Fill(standardEffect);
            stream.Fill(standardError);
            Kernels.AddProduct(fit.Synthetic, _effectDeviation, standardEffect, truth);
            Kernels.AddProduct(truth, observations.StandardError, standardError, direct);
        }

        public bool TryRefit(ReadOnlySpan<double> direct, Prediction result) => refitter.TryRefit(direct, result);

        public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate) => fit.Blend(direct, estimate);
    }
}
