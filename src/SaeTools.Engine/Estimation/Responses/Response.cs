using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Families;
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

    /// <summary>The cases, where the response is a count; NaN where it is unknown or only bounded.</summary>
    public double[]? Count { get; init; }

    /// <summary>What a family's likelihood takes. Scaled then only marks the usable rows.</summary>
    public RowData? Data { get; init; }

    /// <summary>Bounds that the table has and the fit does not use, in the estimates' unit; null if none.</summary>
    public RowBounds? UnusedBounds { get; init; }

    public static Response Read(AreaTable table, string column, int indicator, ModelOptions options, RunContext context)
    {
        Response response = options is { Distribution: Family.Normal, HasBounds: false, Automatic: false }
            ? new ResponseReader(table, column, options, context).Read(indicator)
            : FamilyReader.Read(table, column, options, context);
        return response with { UnusedBounds = RowBounds.Unused(table, response, options, context) };
    }

    /// <summary>Whether the area's figure is known, even if the fit cannot use it, as with a logarithm of 0.</summary>
    public bool IsExact(int row) => ZeroIsExact && Variance[row] == 0 && !double.IsNaN(Direct[row]);
}
