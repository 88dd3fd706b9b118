using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Models.Robust;

/// <summary>The area effect's distribution: N(0, s₁) with probability 1 − π, and N(0, s₂) with probability π.</summary>
/// <param name="Narrow">s₁.</param>
/// <param name="Wide">s₂, at least s₁.</param>
/// <param name="Share">π.</param>
internal readonly record struct Mixture(double Narrow, double Wide, double Share)
{
    /// <summary>Outliers are a minority.</summary>
    public const double LargestShare = 0.5;

    public double Variance => (1 - Share) * Narrow + Share * Wide;
}

/// <summary>An area's effect given its residual r = y − θ. Without a direct estimate, that is the mixture.</summary>
internal readonly struct AreaEffect
{
    private readonly Mixture _mixture;
    private readonly double _residual;
    private readonly double _precision;

    /// <summary>1 − γ in each component.</summary>
    private readonly double _narrowRest;
    private readonly double _wideRest;

    /// <param name="precision">1/ψ, or 0 without a direct estimate.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public AreaEffect(Mixture mixture, double residual, double precision)
    {
        _mixture = mixture;
        _residual = residual;
        _precision = precision;
        _narrowRest = 1 / (1 + mixture.Narrow * precision);
        _wideRest = 1 / (1 + mixture.Wide * precision);

        double exponent = -(NarrowWeight - WideWeight) * residual * residual / 2;
        double narrowDensity = (1 - mixture.Share) * Math.Sqrt(_narrowRest) * Math.Exp(exponent);
        double wideDensity = mixture.Share * Math.Sqrt(_wideRest);
        RelativeDensity = narrowDensity + wideDensity;
        Outlying = wideDensity / RelativeDensity;
    }

    /// <summary>The density of r divided by exp(−w₂r²/2)/√(2πψ), so that no outlier makes it underflow.</summary>
    public double RelativeDensity { get; }

    /// <summary>The probability of the wide component.</summary>
    public double Outlying { get; }

    public double Ordinary => 1 - Outlying;

    /// <summary>w₁ = 1/(s₁ + ψ).</summary>
    public double NarrowWeight => _precision * _narrowRest;

    /// <summary>w₂ = 1/(s₂ + ψ).</summary>
    public double WideWeight => _precision * _wideRest;

    /// <summary>The area's weight in the regression.</summary>
    public double Weight => Ordinary * NarrowWeight + Outlying * WideWeight;

    /// <summary>The weight on the direct estimate: the mean of γ₁ and γ₂.</summary>
    public double Shrinkage => Ordinary * _mixture.Narrow * NarrowWeight + Outlying * _mixture.Wide * WideWeight;

    public double Mean => Shrinkage * _residual;

    /// <summary>The mean of the components' variances (1 − γ)s, plus the variance of their means γr.</summary>
    public double Variance
    {
        get
        {
            double within = Ordinary * _narrowRest * _mixture.Narrow + Outlying * _wideRest * _mixture.Wide;
            double gap = (_narrowRest - _wideRest) * _residual;
            return within + Ordinary * Outlying * gap * gap;
        }
    }
}
