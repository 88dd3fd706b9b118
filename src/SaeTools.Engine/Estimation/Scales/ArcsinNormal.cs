using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Estimation;

/// <summary>The moments of g(Z) = sin² Z for a normal Z that is first clamped to [0, π/2].</summary>
internal static class ArcsinNormal
{
    /// <summary>Enough for a smooth integrand across the whole reach of the normal density.</summary>
    private const int Nodes = 64;

    private static readonly Lazy<(double[] Nodes, double[] Weights)> Legendre = new(() =>
    {
        var rule = new GaussLegendreRule(0, 1, Nodes);
        return (rule.Abscissas, rule.Weights);
    });

    public static double Inverse(double z) => Square(Math.Sin(Math.Clamp(z, 0, Math.PI / 2)));

    /// <summary>E[g(Z) − g(centre)] and E[(g(Z) − g(centre))²].</summary>
    public static (double First, double Second) MomentsAboutMiddle(double centre, double deviation)
    {
        const double Reach = StandardNormal.Reach;
        double low = -centre / deviation;
        double high = (Math.PI / 2 - centre) / deviation;
        if (low < -Reach && high > Reach)
            return UnclampedMoments(centre, deviation);

        // The masses that are clamped to 0 and to 1.
        double middle = Inverse(centre);
        double below = Normal.CDF(0, 1, low);
        double above = Normal.CDF(0, 1, -high);
        double first = above * (1 - middle) - below * middle;
        double second = above * Square(1 - middle) + below * Square(middle);

        // What lies between them, by Gauss and Legendre's rule.
        double from = Math.Clamp(low, -Reach, Reach);
        double width = Math.Clamp(high, -Reach, Reach) - from;
        (double[] nodes, double[] weights) = Legendre.Value;
        for (int i = 0; i < nodes.Length; i++)
        {
            double t = from + width * nodes[i];
            double value = Inverse(centre + deviation * t) - middle;
            double weight = width * weights[i] * StandardNormal.Density(t);
            first += weight * value;
            second += weight * value * value;
        }
        return (first, second);
    }

    /// <summary>From sin² z = (1 − cos 2z)/2 and E cos kZ = cos(k · centre) · exp(−k² · variance/2).</summary>
    private static (double First, double Second) UnclampedMoments(double centre, double deviation)
    {
        // 1 − exp(−2 · variance) and 1 − exp(−4 · variance)
        double lost = -SpecialFunctions.Expm1(-2 * deviation * deviation);
        double lostTwice = lost * (2 - lost);

        double shift = Math.Cos(2 * centre) * lost / 2;
        double variance = lostTwice * (1 - Math.Cos(4 * centre) * (1 - lostTwice)) / 8;
        return (shift, variance + shift * shift);
    }

    private static double Square(double x) => x * x;
}
