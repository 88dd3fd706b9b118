namespace SaeTools.Engine.Models.Local;

/// <summary>A smoother matrix P, never formed: a row for every area and a column for every observed one. Safe on any thread.</summary>
internal interface ISmoother
{
    /// <summary>A window that is too empty is widened to this multiple of the distance to the last value it needs.</summary>
    const double Widening = 1.05;

    /// <summary>Pᵢᵢ for the observed areas.</summary>
    double[] SelfWeights { get; }

    /// <summary>Σⱼ Pᵢⱼ·valuesⱼ, or the same with Pᵢⱼ².</summary>
    void Apply(ReadOnlySpan<double> values, Span<double> result, bool squared = false);
}
