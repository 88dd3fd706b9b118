using MathNet.Numerics.Distributions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>The checked <see cref="RowOptions"/> of a set of estimates.</summary>
public sealed class RowStyle
{
    private const double Quantile95 = 1.959963984540054;

    public RowStyle(RowOptions options, AreaTable table)
    {
        if (options.CvLimits is not [> 0 and double reliable, double caution] || !(caution >= reliable))
            throw new SaeException(ErrorId.InvalidArgument, "-CvLimit takes two rising fractions, as in 0.165, 0.333.");
        Options = options;
        // The usual level is spelt out so that a plain fit need not load MathNet.
        Quantile =
            options.ConfidenceLevel == 0.95 ? Quantile95 : Normal.InvCDF(0, 1, (1 + options.ConfidenceLevel) / 2);
        Kept =
        [
            .. (table.Subgroups?.Columns ?? [])
                .Concat(options.Keep.Select(table.Table.Require))
                .Distinct()
                .Where(column => column != table.Key || !ColumnNames.Same(column.Name, ColumnNames.Area)),
        ];
    }

    public RowOptions Options { get; }

    public double Quantile { get; }

    /// <summary>The columns of -By, and then those of -Keep.</summary>
    public IReadOnlyList<Column> Kept { get; }

    public string? Reliability(double cv)
    {
        if (double.IsNaN(cv))
            return null;
        if (cv <= Options.CvLimits[0])
            return "Reliable";
        return cv <= Options.CvLimits[1] ? "Caution" : "Unreliable";
    }
}
