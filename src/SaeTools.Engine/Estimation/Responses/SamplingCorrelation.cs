namespace SaeTools.Engine.Estimation;

/// <summary>
/// How an area's direct estimates' errors go together. With nothing given, columns named a_b_cov are used.
/// </summary>
/// <param name="CovarianceColumns">One for each pair, in the order (1, 2), (1, 3) … (2, 3) ….</param>
/// <param name="CorrelationColumn">For every pair.</param>
/// <param name="Correlation">For every pair and area.</param>
public sealed record SamplingCorrelation(
    IReadOnlyList<string>? CovarianceColumns = null,
    string? CorrelationColumn = null,
    double? Correlation = null
)
{
    /// <summary>Whether one correlation serves every pair.</summary>
    internal bool IsCommon => Correlation is not null || CorrelationColumn is not null;
}
