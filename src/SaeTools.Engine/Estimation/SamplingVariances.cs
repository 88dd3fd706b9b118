using MathNet.Numerics.Distributions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Reads a response's sampling variances, however its uncertainty is given.</summary>
internal static class SamplingVariances
{
    /// <summary>NaN where an area has none; null if the table has none at all.</summary>
    public static double[]? Read(
        AreaTable table,
        string response,
        double[] direct,
        int indicator,
        ModelOptions options,
        RunContext context
    )
    {
        if (
            (
                options.Uncertainty is { } given
                    ? (given.Kind, given.Columns[indicator])
                    : Find(table.Table, response, context)
            )
            is not
            (UncertaintyKind kind, string column)
        )
            return null;
        double[] values = table.Numbers(column, context, isMargin: true);
        double margin = kind == UncertaintyKind.MarginOfError ? Normal.InvCDF(0, 1, (1 + options.MarginLevel) / 2) : 1;
        for (int row = 0; row < values.Length; row++)
        {
            if (values[row] < 0)
                throw table.Invalid(
                    column,
                    row,
                    "is negative, which a sampling error cannot be. Correct it, or empty the cell to predict the area from the model",
                    ErrorId.NegativeVariance
                );
            double error = kind switch
            {
                UncertaintyKind.Cv => values[row] * direct[row],
                UncertaintyKind.CvPercent => values[row] * direct[row] / 100,
                _ => values[row] / margin,
            };
            values[row] = kind == UncertaintyKind.Variance ? values[row] : error * error;
            if (values[row] is > 0 and < 1 / (Limits.Magnitude * Limits.Magnitude))
                throw table.Invalid(column, row, "is too small to compute with. Make it 0, or change the units");
        }
        return values;
    }

    public static SaeException NotFound(string response) =>
        new(
            ErrorId.NoUncertainty,
            $"Nothing gives the sampling error of {Wording.Quote(response)}. Name its column with -Variance, -StandardError, -MarginOfError, -Cv or -CvPercent, or call it {response}_var, {response}_se or {response}_moe."
        );

    private static (UncertaintyKind, string)? Find(Table table, string response, RunContext context)
    {
        (UncertaintyKind Kind, string? Name)[] candidates =
        [
            (UncertaintyKind.Variance, response + "_var"),
            (UncertaintyKind.StandardError, response + "_se"),
            (UncertaintyKind.MarginOfError, response + "_moe"),
            (UncertaintyKind.MarginOfError, ColumnNames.CensusMargin(response)),
        ];
        foreach ((UncertaintyKind kind, string? name) in candidates)
        {
            if (name is null || table.Find(name) is null)
                continue;
            context.Note(
                $"The sampling error of {Wording.Quote(response)} is column {Wording.Quote(name)}, read as -{kind}."
            );
            if (table.Find(name + VarianceSmoother.Suffix) is { } smoothed)
                context.Warn(
                    $"The unsmoothed {Wording.Quote(name)} is used. To use the smoothed one, give -{kind} {smoothed.Name}."
                );
            return (kind, name);
        }
        return null;
    }
}
