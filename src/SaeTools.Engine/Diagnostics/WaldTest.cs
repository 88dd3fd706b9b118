using MathNet.Numerics.Statistics;

namespace SaeTools.Engine.Diagnostics;

/// <summary>Tests whether the noisy areas lie as far from the model as their sampling variances say.</summary>
internal sealed class WaldTest : IResidualTest
{
    private const int Wald = 0;
    private const int Spread = 1;

    /// <summary>With equal variances the fit forces the whole statistic, and what is left is round-off.</summary>
    private const double NothingLeft = 1e-9;

    /// <summary>The sampling variances are tried from 2⁻⁶ to 2⁶ times their weight, in steps of 9%.</summary>
    private const int Doublings = 6;
    private const int StepsPerDoubling = 8;

    public string Name => "Wald";

    public int Count => 2;

    /// <summary>
    /// Σ(direct − estimate)²/(ψ + g₁) is near Σcz² with c = ψ/(ψ + 2s). A positive ŝ makes Σγ(z² − 1) about 0, so the
    /// part of c that goes with γ is taken out, and the rest is divided by its standard deviation.
    /// </summary>
    public void Measure(Residuals residuals, Span<double> statistics)
    {
        double wald = 0;
        double cSquares = 0;
        double cByGamma = 0;
        double gammaSquares = 0;
        double cByExcess = 0;
        double gammaByExcess = 0;
        for (int i = 0; i < residuals.Count; i++)
        {
            double psi = residuals.SamplingVariance[i];
            double gap = residuals.Direct[i] - residuals.Estimate[i];
            double c = psi / (psi + 2 * residuals.Variance[i]);
            double gamma = residuals.Shrinkage(i);
            double excess = residuals.Z[i] * residuals.Z[i] - 1;
            wald += gap * gap / (psi + residuals.G1[i]);
            cSquares += c * c;
            cByGamma += c * gamma;
            gammaSquares += gamma * gamma;
            cByExcess += c * excess;
            gammaByExcess += gamma * excess;
        }
        double forced = gammaSquares > 0 ? cByGamma / gammaSquares : 0;
        double left = cSquares - forced * cByGamma;
        statistics[Wald] = wald;
        statistics[Spread] =
            left > NothingLeft * cSquares ? (cByExcess - forced * gammaByExcess) / Math.Sqrt(2 * left) : 0;
    }

    public Finding Judge(Residuals residuals, Ranks[] ranks, Remedies remedies)
    {
        string where = ranks[Spread].UpperTail < ranks[Spread].LowerTail ? "farther from" : "closer to";
        return new Finding(
            ranks[Wald].Seen,
            ranks[Spread].BothTails,
            Effect(residuals),
            $"The noisiest areas lie {where} the model than their sampling variances imply",
            remedies.ForVariances()
        );
    }

    /// <summary>Shrinks again, with the variances s + tψ at the t that suits the residuals best.</summary>
    private static double Effect(Residuals residuals)
    {
        double[] psi = residuals.SamplingVariance;
        bool isOnBoundary = residuals.Variance.Max() == 0;
        double[] s = isOnBoundary ? [.. Enumerable.Repeat(psi.Median(), residuals.Count)] : residuals.Variance;

        // −2 log-likelihood, with the common factor of the variances at its best.
        double Deviance(double t)
        {
            double logs = 0;
            double squares = 0;
            for (int i = 0; i < residuals.Count; i++)
            {
                double variance = s[i] + t * psi[i];
                logs += Math.Log(variance);
                squares += Math.Pow(residuals.Residual(i), 2) / variance;
            }
            return logs + residuals.Count * Math.Log(squares);
        }

        // Where the data cannot tell, as with equal variances, a unit normal prior on log t keeps the fit's.
        const int Steps = Doublings * StepsPerDoubling;
        int present = isOnBoundary ? Steps : 0;
        static double Factor(int step) => Math.Pow(2, (double)step / StepsPerDoubling);
        int best = Enumerable
            .Range(-Steps, 2 * Steps + 1)
            .MinBy(step => Deviance(Factor(step)) + Math.Pow(Math.Log(Factor(step - present)), 2));
        return residuals.EffectOf(i =>
        {
            double gamma = s[i] / (s[i] + Factor(best) * psi[i]);
            return (gamma - residuals.Shrinkage(i)) * residuals.Residual(i);
        });
    }
}
