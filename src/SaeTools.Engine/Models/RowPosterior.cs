namespace SaeTools.Engine.Models;

/// <summary>A true value's distribution given the data, at the fitted variances.</summary>
/// <param name="Mean">On the original scale.</param>
/// <param name="Variance">On the original scale.</param>
/// <param name="ScaledVariance">On the model's scale.</param>
/// <param name="Lower">The interval's lower end, on the model's scale.</param>
/// <param name="Upper">Its upper end.</param>
internal readonly record struct RowPosterior(
    double Mean,
    double Variance,
    double ScaledVariance,
    double Lower,
    double Upper
)
{
    /// <summary>The variance that the fit's normal approximation gives it there, at the same variances.</summary>
    public double NormalVariance { get; init; }
}
