namespace SaeTools.Engine.Models.Local;

/// <summary>
/// A smoother matrix P, never formed: a row for every area and a column for every observed one. Safe on any thread.
/// </summary>
internal interface ISmoother
{
    /// <summary>
    /// A window that is too empty is widened to this multiple of the distance to the last value it needs.
    /// </summary>
    const double Widening = 1.05;

    /// <summary>A window that has enough values, but is still singular, grows by this factor until it is not.</summary>
    const double Growth = 1.5;

    /// <summary>A window needs this many distinct values for each coefficient of its polynomial.</summary>
    const int ValuesPerCoefficient = 2;

    /// <summary>Pᵢᵢ for the observed areas.</summary>
    double[] SelfWeights { get; }

    /// <summary>Σⱼ Pᵢⱼ·valuesⱼ, or the same with Pᵢⱼ².</summary>
    void Apply(ReadOnlySpan<double> values, Span<double> result, bool squared = false);

    /// <summary>The same into a new vector.</summary>
    double[] Of(ReadOnlySpan<double> values, bool squared = false)
    {
        double[] result = new double[values.Length];
        Apply(values, result, squared);
        return result;
    }
}
