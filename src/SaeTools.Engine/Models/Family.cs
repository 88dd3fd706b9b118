namespace SaeTools.Engine.Models;

/// <summary>The distribution of a direct estimate about its true value.</summary>
public enum Family
{
    Normal,
    Binomial,
    Poisson,
    Gamma,
}
