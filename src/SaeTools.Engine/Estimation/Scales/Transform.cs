using MathNet.Numerics;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Estimation;

public enum TransformKind
{
    None,
    Log,
    Arcsin,
    Logit,
}

/// <summary>
/// A scale to model on. One rule goes back: the mean and variance of the inverse at a normal variable.
/// </summary>
internal sealed class Transform
{
    /// <summary>
    /// The trapezoid rule for a covariance, in standard deviations. The mass beyond its reach is 2e-9.
    /// </summary>
    private const double CovarianceStep = 0.25;
    private const double CovarianceReach = 6;

    private static readonly Transform[] All =
    [
        new(TransformKind.None),
        new(TransformKind.Log),
        new(TransformKind.Arcsin),
        new(TransformKind.Logit),
    ];

    private Transform(TransformKind kind, double whole = 1)
    {
        Kind = kind;
        Whole = whole;
    }

    public TransformKind Kind { get; }

    /// <summary>What a share of 1 is published as: 100 for a percentage, or the population for a total.</summary>
    public double Whole { get; }

    public string DomainComplaint =>
        Kind == TransformKind.Log
            ? "is negative, which -Transform Log cannot take. Correct the cell, or fit without the transformation"
            : $"is outside [0, {Wording.Number(Whole)}], which a share on the {Kind} scale needs. For a percentage, "
                + "give -Per 100 where the cmdlet has it, or divide it and its standard error by 100";

    public bool IsShare => Kind is TransformKind.Arcsin or TransformKind.Logit;

    public static Transform Of(TransformKind kind) => All[(int)kind];

    /// <summary>The variance of the logarithm of a log-normal variable with these moments.</summary>
    public static double LogVariance(double mean, double variance) => SpecialFunctions.Log1p(variance / (mean * mean));

    /// <summary>The same scale for shares of another whole. The other scales serve any unit as they are.</summary>
    public Transform OutOf(double whole) => IsShare && whole != Whole ? new Transform(Kind, whole) : this;

    public bool IsOutside(double y) => (Kind != TransformKind.None && y < 0) || (IsShare && y > Whole);

    public bool IsOnEdge(double y) => (Kind != TransformKind.None && y == 0) || (IsShare && y == Whole);

    public double Forward(double y) =>
        Kind switch
        {
            TransformKind.Log => Math.Log(y),
            TransformKind.Arcsin => Math.Asin(Math.Sqrt(y / Whole)),
            TransformKind.Logit => Math.Log(y / (Whole - y)),
            _ => y,
        };

    /// <summary>By the delta method.</summary>
    public double ScaledVariance(double y, double variance) =>
        Kind switch
        {
            TransformKind.Log => variance / (y * y),
            TransformKind.Arcsin => variance / (4 * y * (Whole - y)),
            TransformKind.Logit => Whole * Whole * variance / (y * (Whole - y) * y * (Whole - y)),
            _ => variance,
        };

    public double Inverse(double z) =>
        Kind switch
        {
            TransformKind.Log => Math.Exp(z),
            TransformKind.Arcsin => Whole * ArcsinNormal.Inverse(z),
            TransformKind.Logit => Whole * LogitNormal.Inverse(z),
            _ => z,
        };

    /// <summary>Of the inverse at Z ~ N(centre, variance).</summary>
    public (double Mean, double Variance) Moments(double centre, double variance)
    {
        if (Kind == TransformKind.None)
            return (centre, variance);
        if (Kind == TransformKind.Log)
        {
            double squaredMean = Math.Exp(2 * centre + variance);
            return (Math.Exp(centre + variance / 2), squaredMean * SpecialFunctions.Expm1(variance));
        }
        double deviation = Math.Sqrt(variance);
        double middle = Inverse(centre);
        if (!(deviation > 0))
            return (middle, variance);
        // Taken about the middle, so that a small variance does not cancel.
        (double first, double second) =
            Kind == TransformKind.Logit
                ? LogitNormal.MomentsAboutMiddle(centre, deviation)
                : ArcsinNormal.MomentsAboutMiddle(centre, deviation);
        return (Math.Clamp(middle + Whole * first, 0, Whole), Whole * Whole * Math.Max(0, second - first * first));
    }

    /// <summary>Of the inverses at two jointly normal variables.</summary>
    public double Covariance(double centre1, double centre2, double variance1, double variance2, double covariance)
    {
        if (Kind == TransformKind.None || covariance == 0 || !(variance1 > 0))
            return covariance;
        if (Kind == TransformKind.Log)
        {
            double productOfMeans = Math.Exp(centre1 + centre2 + (variance1 + variance2) / 2);
            return productOfMeans * SpecialFunctions.Expm1(covariance);
        }

        // E[(g(Z₁) − its mean) · (E(g(Z₂) | Z₁) − its mean)], where Z₁ = centre₁ + deviation · t.
        double deviation = Math.Sqrt(variance1);
        double slope = covariance / deviation;
        double varianceLeft = Math.Max(0, variance2 - slope * slope);
        double mean1 = Moments(centre1, variance1).Mean;
        double mean2 = Moments(centre2, variance2).Mean;
        double sum = 0;
        for (double t = -CovarianceReach; t <= CovarianceReach; t += CovarianceStep)
        {
            double first = Inverse(centre1 + deviation * t) - mean1;
            double second = Moments(centre2 + slope * t, varianceLeft).Mean - mean2;
            sum += StandardNormal.Density(t) * first * second;
        }
        return sum * CovarianceStep;
    }
}
