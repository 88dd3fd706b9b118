using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Bivariate;

/// <summary>A fitted bivariate model, as the bootstrap sees it.</summary>
internal sealed class BivariateFit(
    BivariateDesign design,
    FitMethod method,
    double[] point,
    PairColumns weights,
    Prediction prediction,
    (double[] Own, double[] Cross) mse,
    FitSummary summary
) : IFittedModel
{
    private readonly Matrix2 _effects = BivariateLikelihood.Effects(point);

    public Prediction Prediction => prediction;

    public double[] Mse => mse.Own;

    public double[] CrossMse => mse.Cross;

    public FitSummary Summary => summary;

    public double[] ExpectedSquaredError(RunContext context) => Mse;

    public bool Borrows(int cell) =>
        design.Observations.Any(indicator => indicator.IsObserved[prediction.Layout.RowOf(cell)]);

    public ISimulator CreateSimulator() =>
        new Simulator(this, new BivariateLikelihood(design, method) { Start = point });

    private void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct)
    {
        int n = design.Areas;
        stream.Fill(direct);
        BivariateLikelihood.AddEffects(_effects.Root(), prediction.Synthetic, direct, truth);
        stream.Fill(direct);
        Kernels.AddProduct(truth[n..], design.SamplingRoot.Second, direct[n..], direct[n..]);
        Kernels.AddProduct(direct[n..], design.SamplingRoot.Cross, direct, direct[n..]);
        Kernels.AddProduct(truth[..n], design.SamplingRoot.First, direct, direct);
    }

    [MethodImpl(Kernels.Hot)]
    private void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate)
    {
        (double[] synthetic, Matrix2 effects, int n) = (prediction.Synthetic, _effects, design.Areas);
        (double[] w1, double[] w2, double[] w12) = (weights.First, weights.Second, weights.Cross);
        for (int d = 0; d < n; d++)
        {
            double r1 = direct[d] - synthetic[d],
                r2 = direct[n + d] - synthetic[n + d];
            double p1 = w1[d] * r1 + w12[d] * r2,
                p2 = w12[d] * r1 + w2[d] * r2;
            estimate[d] = synthetic[d] + effects.A * p1 + effects.B * p2;
            estimate[n + d] = synthetic[n + d] + effects.C * p1 + effects.D * p2;
        }
    }

    private sealed class Simulator(BivariateFit fit, IRefitter refitter) : ISimulator
    {
        public void Draw(ref NormalStream stream, Span<double> truth, Span<double> direct) =>
            fit.Draw(ref stream, truth, direct);

        public bool TryRefit(ReadOnlySpan<double> direct, Prediction result) => refitter.TryRefit(direct, result);

        public void PredictAtFit(ReadOnlySpan<double> direct, Span<double> estimate) =>
            fit.PredictAtFit(direct, estimate);
    }
}
