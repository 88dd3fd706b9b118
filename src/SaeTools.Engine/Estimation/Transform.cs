using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace SaeTools.Engine.Estimation;

public enum TransformKind
{
    None,
    Log,
    Arcsin,
    Logit,
}

/// <summary>A scale to model on. One rule goes back: the mean and variance of the inverse at a normal variable.</summary>
internal sealed class Transform
{
    /// <summary>Quadrature covers so many standard deviations each way.</summary>
    private const double Reach = 8.5;

    private static readonly Transform[] All =
    [
        new(TransformKind.None),
        new(TransformKind.Log),
        new(TransformKind.Arcsin),
        new(TransformKind.Logit),
    ];
    private static readonly Lazy<(double[] Nodes, double[] Weights)> Legendre = new(() =>
        new GaussLegendreRule(0, 1, 64) is var rule ? (rule.Abscissas, rule.Weights) : default
    );

    private Transform(TransformKind kind) => Kind = kind;

    public TransformKind Kind { get; }

    public string DomainComplaint =>
        Kind == TransformKind.Log
            ? "is negative, which -Transform Log cannot take. Correct the cell, or fit without the transformation"
            : $"is outside [0, 1], which -Transform {Kind} needs. Give a percentage as a share: divide it, and its standard error, by 100";

    private bool IsShare => Kind is TransformKind.Arcsin or TransformKind.Logit;

    public static Transform Of(TransformKind kind) => All[(int)kind];

    public bool IsOutside(double y) => (Kind != TransformKind.None && y < 0) || (IsShare && y > 1);

    public bool IsOnEdge(double y) => (Kind != TransformKind.None && y == 0) || (IsShare && y == 1);

    public double Forward(double y) =>
        Kind switch
        {
            TransformKind.Log => Math.Log(y),
            TransformKind.Arcsin => Math.Asin(Math.Sqrt(y)),
            TransformKind.Logit => Math.Log(y / (1 - y)),
            _ => y,
        };

    /// <summary>By the delta method.</summary>
    public double ScaledVariance(double y, double variance) =>
        Kind switch
        {
            TransformKind.Log => variance / (y * y),
            TransformKind.Arcsin => variance / (4 * y * (1 - y)),
            TransformKind.Logit => variance / (y * (1 - y) * y * (1 - y)),
            _ => variance,
        };

    public double Inverse(double z) =>
        Kind switch
        {
            TransformKind.Log => Math.Exp(z),
            TransformKind.Arcsin => Square(Math.Sin(Math.Clamp(z, 0, Math.PI / 2))),
            TransformKind.Logit => 1 / (1 + Math.Exp(-z)),
            _ => z,
        };

    /// <summary>Of the inverse at Z ~ N(centre, variance).</summary>
    public (double Mean, double Variance) Moments(double centre, double variance)
    {
        if (Kind == TransformKind.None)
            return (centre, variance);
        if (Kind == TransformKind.Log)
            return (
                Math.Exp(centre + variance / 2),
                Math.Exp(2 * centre + variance) * MathNet.Numerics.SpecialFunctions.Expm1(variance)
            );
        double deviation = Math.Sqrt(variance),
            middle = Inverse(centre);
        if (!(deviation > 0))
            return (middle, variance);
        // Taken about the middle, so that a small variance does not cancel.
        (double first, double second) =
            Kind == TransformKind.Logit
                ? LogitMoments(centre, deviation, middle)
                : ArcsinMoments(centre, deviation, middle);
        return (Math.Clamp(middle + first, 0, 1), Math.Max(0, second - first * first));
    }

    /// <summary>Of the inverses at two jointly normal variables.</summary>
    public double Covariance(double centre1, double centre2, double variance1, double variance2, double covariance)
    {
        if (Kind == TransformKind.None || covariance == 0 || !(variance1 > 0))
            return covariance;
        if (Kind == TransformKind.Log)
            return Math.Exp(centre1 + centre2 + (variance1 + variance2) / 2)
                * MathNet.Numerics.SpecialFunctions.Expm1(covariance);
        // E[(g(Z₁) − its mean) · E(g(Z₂) | Z₁)], by the trapezoid rule.
        const double Step = 0.25;
        double deviation = Math.Sqrt(variance1),
            slope = covariance / deviation,
            left = Math.Max(0, variance2 - slope * slope);
        double mean1 = Moments(centre1, variance1).Mean,
            mean2 = Moments(centre2, variance2).Mean,
            sum = 0;
        for (double t = -6; t <= 6; t += Step)
            sum +=
                Density(t)
                * (Inverse(centre1 + deviation * t) - mean1)
                * (Moments(centre2 + slope * t, left).Mean - mean2);
        return sum * Step;
    }

    /// <summary>The trapezoid rule, whose error is exponentially small once the step resolves the logistic curve.</summary>
    private (double, double) LogitMoments(double centre, double deviation, double middle)
    {
        double step = Math.Max(1e-3, 0.6 / Math.Max(1, deviation)),
            first = 0,
            second = 0;
        for (int i = -(int)(Reach / step); i * step <= Reach; i++)
        {
            double value = Inverse(centre + deviation * i * step) - middle,
                weight = step * Density(i * step);
            (first, second) = (first + weight * value, second + weight * value * value);
        }
        return (first, second);
    }

    private (double, double) ArcsinMoments(double centre, double deviation, double middle)
    {
        double low = -centre / deviation,
            high = (Math.PI / 2 - centre) / deviation;
        if (low < -Reach && high > Reach)
        {
            // No clamping: sin² z = (1 − cos 2z)/2, and E cos 2Z = cos(2·centre)·exp(−2·variance).
            double cosine = Math.Cos(2 * centre),
                lost = -MathNet.Numerics.SpecialFunctions.Expm1(-2 * deviation * deviation),
                lostTwice = lost * (2 - lost);
            double shift = cosine * lost / 2;
            return (shift, lostTwice * (1 - Math.Cos(4 * centre) * (1 - lostTwice)) / 8 + shift * shift);
        }
        double below = Normal.CDF(0, 1, low),
            above = Normal.CDF(0, 1, -high);
        double first = above * (1 - middle) - below * middle,
            second = above * Square(1 - middle) + below * Square(middle);
        double from = Math.Clamp(low, -Reach, Reach),
            width = Math.Clamp(high, -Reach, Reach) - from;
        (double[] nodes, double[] weights) = Legendre.Value;
        for (int i = 0; i < nodes.Length; i++)
        {
            double t = from + width * nodes[i],
                value = Inverse(centre + deviation * t) - middle,
                weight = width * weights[i] * Density(t);
            (first, second) = (first + weight * value, second + weight * value * value);
        }
        return (first, second);
    }

    private static double Density(double t) => Math.Exp(-t * t / 2) / Math.Sqrt(2 * Math.PI);

    private static double Square(double x) => x * x;
}
