using MathNet.Numerics;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Binomial;

/// <summary>Draws sample shares. MathNet's sampler takes one draw for each person, and a System.Random.</summary>
internal static class BinomialDraw
{
    /// <summary>
    /// Beyond this npq the skewness is under 0.01, and a normal draw saves a search of hundreds of steps.
    /// </summary>
    private const double NormalBeyond = 1e4;

    /// <summary>A share with mean p and variance p(1 − p)/n. An effective size n need not be whole.</summary>
    public static double Share(double size, double probability, ref NormalStream stream)
    {
        double trials = WholeSize(size, stream.NextUniform());
        double variance = trials * probability * (1 - probability);
        if (variance == 0)
            return probability;
        if (variance > NormalBeyond)
            return probability + stream.Next() * Math.Sqrt(variance) / trials;
        return Cases(trials, probability, stream.NextUniform()) / trials;
    }

    /// <summary>One of the whole numbers beside n, by chances that make the mean of its inverse 1/n.</summary>
    private static double WholeSize(double size, double uniform)
    {
        double below = Math.Floor(size);
        double chanceOfBelow = below * (below + 1 - size) / size;
        return uniform <= chanceOfBelow ? below : below + 1;
    }

    /// <summary>By inversion, taking the counts in turn on either side of the likeliest.</summary>
    private static double Cases(double trials, double probability, double uniform)
    {
        double odds = probability / (1 - probability);
        double mode = Math.Min(trials, Math.Floor((trials + 1) * probability));
        double logMass = LogChoose(trials, mode) + mode * Math.Log(odds) + trials * Math.Log(1 - probability);
        double massAbove = Math.Exp(logMass);
        double massBelow = massAbove;
        double left = uniform - massAbove;
        for (int distance = 1; left > 0 && massAbove + massBelow > 0; distance++)
        {
            double above = mode + distance;
            massAbove *= odds * (trials - above + 1) / above;
            left -= massAbove;
            if (left <= 0)
                return above;

            double below = mode - distance;
            massBelow *= (below + 1) / (odds * (trials - below));
            left -= massBelow;
            if (left <= 0)
                return below;
        }
        return mode;
    }

    /// <summary>The log of the binomial coefficient, for counts that need not be whole.</summary>
    public static double LogChoose(double size, double cases) =>
        SpecialFunctions.GammaLn(size + 1)
        - SpecialFunctions.GammaLn(cases + 1)
        - SpecialFunctions.GammaLn(size - cases + 1);
}
