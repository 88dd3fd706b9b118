namespace SaeTools.Engine.Models.NestedError;

/// <summary>β, σ² and s, and what they say of each area's effect. An area is its number in the sample.</summary>
internal sealed class NestedParameters(UnitSample sample)
{
    /// <summary>The number of an area that has no records.</summary>
    public const int Unsampled = -1;

    /// <summary>Of the basis.</summary>
    public double[] Coefficients { get; } = new double[sample.Basis.Count];

    /// <summary>ȳ − x̄'β.</summary>
    public double[] MeanResiduals { get; } = new double[sample.Areas];

    /// <summary>σ².</summary>
    public double UnitVariance { get; set; }

    /// <summary>λ = s/σ².</summary>
    public double Ratio { get; set; }

    /// <summary>s.</summary>
    public double AreaVariance => Ratio * UnitVariance;

    /// <summary>n.</summary>
    public double Size(int area) => area == Unsampled ? 0 : sample.Sizes[area];

    /// <summary>γ = s/(s + σ²/n).</summary>
    public double Shrinkage(int area) => Size(area) * Ratio / (1 + Size(area) * Ratio);

    /// <summary>û = γ(ȳ − x̄'β).</summary>
    public double Effect(int area) => area == Unsampled ? 0 : Shrinkage(area) * MeanResiduals[area];

    /// <summary>g₁ = (1 − γ)s, the variance of u given the records.</summary>
    public double EffectVariance(int area) => AreaVariance / (1 + Size(area) * Ratio);
}
