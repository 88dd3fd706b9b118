using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// A fit of one indicator in independent areas: y = θ + u + e, with normal u and e. Such models differ only in how
/// they find θ and the variance of u.
/// </summary>
internal abstract class UnivariateFit(Observations observations) : IFittedModel
{
    public Observations Observations => observations;

    public Prediction Prediction { get; protected init; } = new(observations.Areas);

    public abstract double[] Mse { get; }

    public abstract FitSummary Summary { get; }

    public Optimum? Optimum { get; protected init; }

    /// <summary>Another way out of an area variance of 0, as the end of a sentence.</summary>
    protected virtual string OtherMend => "";

    public abstract double[] ExpectedSquaredError(RunContext context);

    public abstract IRefitter CreateRefitter();

    public ISimulator CreateSimulator() => SimulatorOf(CreateRefitter());

    public virtual Func<ISimulator> SimulatorsNear(double variance) => CreateSimulator;

    public virtual void Warn(FitSubject subject, RunContext context)
    {
        if (!Summary.OnBoundary)
            return;
        string mend = $"Check the sampling variances{OtherMend}.";
        subject.WarnOfZeroVariance(context, $", so every estimate is the regression's alone. {mend}");
    }

    internal static SaeException NotConverged(string what) =>
        new(
            ErrorId.NotConverged,
            $"The {what} did not converge. Look for direct estimates or variances in the wrong units, "
                + "or for covariates that nearly repeat each other, or try a simpler model."
        );

    protected ISimulator SimulatorOf(IRefitter refitter) => new Simulator(observations, Prediction, refitter);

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
