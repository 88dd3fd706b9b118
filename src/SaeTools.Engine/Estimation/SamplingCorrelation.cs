using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>How two direct estimates' errors go together: by a column of covariances, or a column or number for the correlation.</summary>
public sealed record SamplingCorrelation(
    string? CovarianceColumn = null,
    string? CorrelationColumn = null,
    double? Correlation = null
)
{
    /// <summary>Rounding in a published table can take a correlation of 1 slightly past it.</summary>
    private const double Slack = 1e-6;

    /// <summary>Each area's correlation, which a transformation leaves unchanged to first order.</summary>
    internal double[] Read(AreaTable table, Indicator first, Indicator second, RunContext context)
    {
        if (Correlation is { } common)
        {
            return Math.Abs(common) <= 1
                ? [.. Enumerable.Repeat(common, table.RowCount)]
                : throw new SaeException(
                    ErrorId.InvalidCovariance,
                    $"-Correlation is {Wording.Number(common)}. Give a number from -1 to 1, or a column."
                );
        }
        (string a, string b) = (first.Response.Name, second.Response.Name);
        string? column = CorrelationColumn
            ?? CovarianceColumn
            ?? (table.Table.Find($"{a}_{b}_cov") ?? table.Table.Find($"{b}_{a}_cov"))?.Name;
        context.Note(
            column is null
                ? "No sampling covariance is given, so it is taken as 0."
                : $"The sampling errors' dependence is column {Wording.Quote(column)}."
        );
        double[] correlation = new double[table.RowCount];
        if (column is null)
            return correlation;

        double[] given = table.Numbers(column, context);
        List<string> missing = [];
        foreach (
            int row in first.Observations.Rows.Where(row => second.Observations.IsObserved[row] && given[row] != 0)
        )
        {
            if (double.IsNaN(given[row]))
            {
                missing.Add(table.Areas[row]);
                continue;
            }
            double bound = CorrelationColumn is null
                ? Math.Sqrt(first.Response.Variance[row] * second.Response.Variance[row])
                : 1;
            correlation[row] = given[row] / bound;
            if (!(Math.Abs(correlation[row]) <= 1 + Slack))
            {
                throw table.Invalid(
                    column,
                    row,
                    $"is beyond ±{Wording.Number(bound)}, so the sampling covariance matrix is not positive semi-definite. Correct the cell; after smoothing the variances, give -Correlation instead",
                    ErrorId.InvalidCovariance
                );
            }
        }
        context.WarnAreas(
            missing,
            $"with both direct estimates but nothing in {Wording.Quote(column)}",
            "Their sampling errors are taken as uncorrelated."
        );
        return correlation;
    }
}
