using MathNet.Numerics;

namespace SaeTools.Engine.Numerics;

/// <summary>What quadrature over a standard normal variable needs.</summary>
internal static class StandardNormal
{
    /// <summary>Beyond so many standard deviations each way lies less mass than rounding loses.</summary>
    public const double Reach = 8.5;

    public static double Density(double t) => Math.Exp(-t * t / 2) / Math.Sqrt(2 * Math.PI);

    /// <summary>Φ.</summary>
    public static double Below(double t) => SpecialFunctions.Erfc(-t / Constants.Sqrt2) / 2;

    /// <summary>log P(low &lt; Z &lt; high), which stays finite far out in either tail.</summary>
    public static double LogChance(double low, double high)
    {
        if (low > 0)
            return LogChance(-high, -low);
        double logBelowHigh = LogBelow(high);
        return logBelowHigh + Math.Log(-SpecialFunctions.Expm1(LogBelow(low) - logBelowHigh));
    }

    /// <summary>Before Φ(t) underflows, it is φ(t)(1 − 1/t² + 3/t⁴)/|t| to eight digits.</summary>
    private static double LogBelow(double t)
    {
        const double FarTail = -35;
        if (t > FarTail)
            return Math.Log(SpecialFunctions.Erfc(-t / Math.Sqrt(2)) / 2);
        double inverseSquare = 1 / (t * t);
        double series = 1 - inverseSquare + 3 * inverseSquare * inverseSquare;
        return -t * t / 2 + Math.Log(series / (-t * Math.Sqrt(2 * Math.PI)));
    }
}
