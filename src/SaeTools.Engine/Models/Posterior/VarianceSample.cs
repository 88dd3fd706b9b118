using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Posterior;

/// <summary>
/// The expected squared error over several variance parameters, by importance sampling on Halton's points. Nothing is
/// random, so an interval does not depend on a seed.
/// </summary>
internal static class VarianceSample
{
    public const int UsualPoints = 256;

    /// <summary>
    /// Points are logistic about the peak, since the posterior of a log variance has exponential tails. This scale
    /// makes them 1.36 times as wide as the peak.
    /// </summary>
    private const double LogisticScale = 0.75;

    /// <summary>A point with less than this share of the mean weight is not worth a prediction.</summary>
    private const double Negligible = 1e-3;

    /// <param name="points">An even number: they come in pairs, on opposite sides of the peak.</param>
    public static double[] ExpectedSquaredError(
        IVarianceProfile profile,
        double[] published,
        FreeParameter[] parameters,
        int points,
        RunContext context
    )
    {
        double LogPosterior(double[] u)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double[] values = [.. parameters.Select((parameter, k) => parameter.Value(u[k]))];
            double logPrior = parameters.Select((parameter, k) => parameter.LogPrior(u[k])).Sum();
            return profile.LogLikelihood(values) + logPrior;
        }

        var peak = new PosteriorPeak(LogPosterior, [.. parameters.Select(parameter => parameter.Start)]);
        double[] centre = new double[parameters.Length];
        double logWeightAtPeak = LogPosterior(peak.At) - LogProposal(centre);
        int[] primes = Primes(parameters.Length);
        var average = new ErrorAverage(profile, published);
        for (int i = 0; i < points; i++)
        {
            context.Report("Allowing for the variances' uncertainty", (double)i / points);
            int side = i % 2 == 0 ? 1 : -1;
            double[] standard = [.. primes.Select(prime => side * Logistic(Halton(i / 2, prime, points / 2)))];
            double[] u = peak.Spread(standard);
            Kernels.AddScaled(u, 1, peak.At, u);
            double weight = Math.Exp(LogPosterior(u) - LogProposal(standard) - logWeightAtPeak);
            if (weight > Negligible && double.IsFinite(weight))
                average.Add(weight);
        }
        return average.Mean();
    }

    private static double Logistic(double probability) => LogisticScale * Math.Log(probability / (1 - probability));

    /// <summary>The logistic density is proportional to 1/cosh²(z/2·scale).</summary>
    private static double LogProposal(double[] standard) =>
        -2 * standard.Sum(z => Math.Log(Math.Cosh(z / (2 * LogisticScale))));

    /// <summary>
    /// The index's digits in that base, mirrored about the point, and moved to the middle of the finest cell that so
    /// many points use. Each digit is multiplied by about base/φ, which spreads a large base's first points.
    /// </summary>
    private static double Halton(int index, int prime, int count)
    {
        const double GoldenSection = 0.618;
        int multiplier = (int)Math.Round(GoldenSection * prime);
        double value = 0;
        double cell = 1;
        for (int rest = index; cell * count > 1; rest /= prime)
        {
            cell /= prime;
            value += cell * ((rest % prime + 1) * multiplier % prime);
        }
        return value + cell / 2;
    }

    private static int[] Primes(int count)
    {
        List<int> primes = [];
        for (int candidate = 2; primes.Count < count; candidate++)
        {
            if (primes.TrueForAll(prime => candidate % prime != 0))
                primes.Add(candidate);
        }
        return [.. primes];
    }
}
