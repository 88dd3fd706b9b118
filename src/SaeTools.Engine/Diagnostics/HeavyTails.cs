namespace SaeTools.Engine.Diagnostics;

/// <summary>
/// How the estimates would move if the area effects came from a mixture of normals of several widths.
/// </summary>
internal static class HeavyTails
{
    /// <summary>
    /// EM is slow to settle the weights, but the shifts are then within a few percent of their limits.
    /// </summary>
    private const int Iterations = 100;

    /// <summary>The components' variances, as multiples of the fit's.</summary>
    private static readonly double[] Widths = [0.25, 1, 4, 16, 256];

    /// <summary>
    /// For each row, the posterior mean under the mixture that suits the residuals best, less the estimate.
    /// </summary>
    public static double[] Shifts(Residuals residuals)
    {
        double[] raw = [.. residuals.Z.Select((_, i) => residuals.Residual(i))];
        double[] effects = Effects(raw, residuals.Variance, residuals.SamplingVariance);
        double Prediction(int i) => residuals.Direct[i] - raw[i];
        return [.. effects.Select((effect, i) => Prediction(i) + effect - residuals.Estimate[i])];
    }

    /// <summary>
    /// E[u | r] under that mixture, for residuals r = u + e whose parts were fitted variances s and ψ.
    /// </summary>
    public static double[] Effects(double[] r, double[] s, double[] psi)
    {
        // Where s is next to 0 an outlier still has an effect of its own, so the wider components need a floor.
        double floor = psi.Order().ElementAt(psi.Length / 2) / Widths[^1];
        double Variance(int i, int k) => Widths[k] * Math.Max(s[i], floor);
        double LogDensity(int i, int k)
        {
            double total = Variance(i, k) + psi[i];
            return -0.5 * (Math.Log(total) + r[i] * r[i] / total);
        }
        double[] Likelihoods(int i)
        {
            double[] logs = [.. Widths.Select((_, k) => LogDensity(i, k))];
            double largest = logs.Max();
            return Array.ConvertAll(logs, log => Math.Exp(log - largest));
        }

        double[][] likelihoods = [.. Enumerable.Range(0, r.Length).Select(Likelihoods)];
        double[] weights = Weights(likelihoods);
        double[] effects = new double[r.Length];
        double[] posterior = new double[Widths.Length];
        for (int i = 0; i < effects.Length; i++)
        {
            Posterior(weights, likelihoods[i], posterior);
            double gamma = 0;
            for (int k = 0; k < Widths.Length; k++)
                gamma += posterior[k] * Variance(i, k) / (Variance(i, k) + psi[i]);
            effects[i] = gamma * r[i];
        }
        return effects;
    }

    /// <summary>By EM: each weight becomes the mean of its posterior probabilities.</summary>
    private static double[] Weights(double[][] likelihoods)
    {
        double[] weights = [.. Widths.Select(_ => 1.0 / Widths.Length)];
        double[] posterior = new double[Widths.Length];
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            double[] next = new double[Widths.Length];
            foreach (double[] row in likelihoods)
            {
                Posterior(weights, row, posterior);
                for (int k = 0; k < next.Length; k++)
                    next[k] += posterior[k] / likelihoods.Length;
            }
            weights = next;
        }
        return weights;
    }

    private static void Posterior(double[] weights, double[] likelihoods, double[] posterior)
    {
        double total = 0;
        for (int k = 0; k < weights.Length; k++)
            total += weights[k] * likelihoods[k];
        for (int k = 0; k < weights.Length; k++)
            posterior[k] = weights[k] * likelihoods[k] / total;
    }
}
