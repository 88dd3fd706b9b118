using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// The moments of g(Z) = 1/(1 + exp(−Z)) for a normal Z, by the trapezoid rule, whose error is exponentially small once
/// the step resolves the curve.
/// </summary>
internal static class LogitNormal
{
    /// <summary>On the logit scale, and at most so many standard deviations.</summary>
    private const double Step = 0.6;

    /// <summary>In standard deviations. It bounds the work for a variance that says nothing anyway.</summary>
    private const double LeastStep = 1e-3;

    /// <summary>The square of exp(300) is still finite.</summary>
    private const double LargestExponent = 300;

    /// <summary>For the usual step, which serves every standard deviation up to 1.</summary>
    private static readonly double UsualDecay = Decay(Step);

    public static double Inverse(double z) => 1 / (1 + Math.Exp(-z));

    /// <summary>E[g(Z) − g(centre)] and E[(g(Z) − g(centre))²].</summary>
    public static (double First, double Second) MomentsAboutMiddle(double centre, double deviation)
    {
        double middle = Inverse(centre);
        double step = StepFor(deviation);
        double first = 0;
        double second = 0;
        for (int i = -(int)(StandardNormal.Reach / step); i * step <= StandardNormal.Reach; i++)
        {
            double value = Inverse(centre + deviation * i * step) - middle;
            double weight = step * StandardNormal.Density(i * step);
            first += weight * value;
            second += weight * value * value;
        }
        return (first, second);
    }

    /// <summary>
    /// E[g(Z)] by the same rule. A bootstrap needs it for every area of every replicate, so each node's exponentials
    /// come from the last one's, and the nodes at ±x share a division.
    /// </summary>
    [MethodImpl(Kernels.Hot)]
    public static double Mean(double centre, double deviation)
    {
        if (!(Math.Abs(centre) + StandardNormal.Reach * deviation < LargestExponent))
            return Inverse(centre) + MomentsAboutMiddle(centre, deviation).First;

        double step = StepFor(deviation);
        double decay = step == Step ? UsualDecay : Decay(step);
        double odds = Math.Exp(-centre);
        double growth = Math.Exp(deviation * step);
        double shrinking = 1 / growth;

        // At node i: exp(−(centre ∓ x)) for x = deviation · i · step, and the density decay^(i²) relative to the
        // centre's.
        double oddsBelow = odds;
        double oddsAbove = odds;
        double density = 1;
        double densityRatio = decay;
        double sum = 1 / (1 + odds);
        int nodes = (int)(StandardNormal.Reach / step);
        for (int i = 1; i <= nodes; i++)
        {
            oddsBelow *= growth;
            oddsAbove *= shrinking;
            density *= densityRatio;
            densityRatio *= decay * decay;

            // g(centre − x) + g(centre + x) = 1/a + 1/b
            double a = 1 + oddsBelow;
            double b = 1 + oddsAbove;
            sum += density * (a + b) / (a * b);
        }
        return sum * step / Math.Sqrt(2 * Math.PI);
    }

    /// <summary>In standard deviations.</summary>
    private static double StepFor(double deviation) => deviation <= 1 ? Step : Math.Max(LeastStep, Step / deviation);

    private static double Decay(double step) => Math.Exp(-step * step / 2);
}
