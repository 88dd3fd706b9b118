namespace SaeTools.Engine.Numerics;

/// <summary>What quadrature over a standard normal variable needs.</summary>
internal static class StandardNormal
{
    /// <summary>Beyond so many standard deviations each way lies less mass than rounding loses.</summary>
    public const double Reach = 8.5;

    public static double Density(double t) => Math.Exp(-t * t / 2) / Math.Sqrt(2 * Math.PI);
}
