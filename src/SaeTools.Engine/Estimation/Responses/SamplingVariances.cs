using MathNet.Numerics.Distributions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>A response's sampling variances, however its uncertainty is given. NaN is "none".</summary>
/// <param name="Column">Where they were read.</param>
internal sealed record SamplingVariances(double[] Values, string Column)
{
    /// <summary>The variances on the model's scale, where they are known better than by the delta method.</summary>
    public double[]? Scaled { get; init; }

    /// <summary>Whether a variance of 0 means that the direct estimate is the truth.</summary>
    public bool ZeroIsExact(ModelOptions options) => options.ZeroVarianceIsExact ?? IsCensusMargin(Column);

    /// <returns>Null if the table has none at all.</returns>
    public static SamplingVariances? Read(
        AreaTable table,
        string response,
        double[] direct,
        int indicator,
        ModelOptions options,
        RunContext context
    )
    {
        SamplingVariances? variances = options.Uncertainty switch
        {
            { UpperColumns: { } upper } limits => PublishedLimits.Read(
                table,
                direct,
                limits.Columns[indicator],
                upper[indicator],
                options,
                context
            ),
            { } given => FromColumn(table, direct, given.Kind, given.Columns[indicator], options, context),
            null when Find(table.Table, response, context) is (UncertaintyKind kind, string column) => FromColumn(
                table,
                direct,
                kind,
                column,
                options,
                context
            ),
            null => null,
        };
        if (variances is null)
            return null;
        RoundOff.Clear(variances.Values);
        int tiny = Array.FindIndex(variances.Values, v => v is > 0 and < 1 / (Limits.Magnitude * Limits.Magnitude));
        return tiny < 0
            ? variances
            : throw table.Invalid(
                variances.Column,
                tiny,
                "is too small to compute with. Make it 0, or change the units"
            );
    }

    public static SaeException NotFound(string response) =>
        new(
            ErrorId.NoUncertainty,
            $"Nothing gives the sampling error of {Wording.Quote(response)}. Name its column with -Variance, "
                + "-StandardError, -MarginOfError, -Cv or -CvPercent, or two with -LowerLimit and -UpperLimit, "
                + $"or call it {response}_var, {response}_se or {response}_moe."
        );

    /// <summary>
    /// Whether a 0 in the column is the Census Bureau's mark of a figure that is controlled, and so exact.
    /// </summary>
    public static bool IsCensusMargin(string column)
    {
        string raw = VarianceSmoother.Unsmoothed(column) ?? column;
        return raw.Length > 0
            && ColumnNames.CensusMargin(raw[..^1] + "E") is { } margin
            && ColumnNames.Same(margin, raw);
    }

    private static SamplingVariances FromColumn(
        AreaTable table,
        double[] direct,
        UncertaintyKind kind,
        string column,
        ModelOptions options,
        RunContext context
    )
    {
        double[] given = table.Numbers(column, context, isMargin: true);
        table.RequireNoNegative(
            column,
            given,
            "is negative, which a sampling error cannot be. "
                + "Correct it, or empty the cell to predict the area from the model",
            ErrorId.NegativeVariance
        );
        if (kind == UncertaintyKind.Variance)
            return new SamplingVariances(given, column);

        double errorsInMargin =
            kind == UncertaintyKind.MarginOfError ? Normal.InvCDF(0, 1, (1 + options.MarginLevel) / 2) : 1;
        double[] variances = new double[given.Length];
        for (int row = 0; row < given.Length; row++)
        {
            double standardError = kind switch
            {
                UncertaintyKind.Cv => given[row] * direct[row],
                UncertaintyKind.CvPercent => given[row] * direct[row] / 100,
                _ => given[row] / errorsInMargin,
            };
            variances[row] = standardError * standardError;
        }
        return new SamplingVariances(variances, column);
    }

    private static (UncertaintyKind, string)? Find(Table table, string response, RunContext context)
    {
        (UncertaintyKind Kind, string? Name)[] candidates =
        [
            (UncertaintyKind.Variance, response + "_var"),
            (UncertaintyKind.StandardError, response + "_se"),
            (UncertaintyKind.MarginOfError, response + "_moe"),
            (UncertaintyKind.MarginOfError, ColumnNames.CensusMargin(response)),
            // As a spreadsheet's headings have them.
            (UncertaintyKind.StandardError, response + " se"),
            (UncertaintyKind.MarginOfError, response + " moe"),
        ];
        foreach ((UncertaintyKind kind, string? name) in candidates)
        {
            if (name is null || table.Find(name) is null)
                continue;
            string quoted = Wording.Quote(name);
            context.Note($"The sampling error of {Wording.Quote(response)} is column {quoted}, read as -{kind}.");
            if (table.Find(name + VarianceSmoother.Suffix) is { } smoothed)
                context.Warn(
                    $"The unsmoothed {quoted} is used. To use the smoothed one, give -{kind} {smoothed.Name}."
                );
            return (kind, name);
        }
        return null;
    }
}
