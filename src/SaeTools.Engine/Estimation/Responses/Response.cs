using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>An indicator's direct estimates and variances, as given and on the model's scale. NaN is "none".</summary>
/// <param name="Scaled">NaN for every area that a fit cannot use.</param>
/// <param name="ScaledVariance">0 for an exact area.</param>
internal sealed record Response(
    string Name,
    double[] Direct,
    double[] Variance,
    double[] Scaled,
    double[] ScaledVariance
)
{
    /// <summary>Whether a variance of 0 means that the direct estimate is the truth.</summary>
    public bool ZeroIsExact { get; init; }

    /// <summary>
    /// The effective sample sizes, where they are given. With a logit, the shares then stay as they are.
    /// </summary>
    public double[]? SampleSize { get; init; }

    public static Response Read(
        AreaTable table,
        string column,
        int indicator,
        ModelOptions options,
        RunContext context
    ) => new ResponseReader(table, column, options, context).Read(indicator);

    /// <summary>Whether the area's figure is known, even if the fit cannot use it, as with a logarithm of 0.</summary>
    public bool IsExact(int row) => ZeroIsExact && Variance[row] == 0 && !double.IsNaN(Direct[row]);
}
