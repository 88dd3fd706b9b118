using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>The sample sizes that are named after a response, as Get-DirectEstimate writes them.</summary>
internal static class SampleSizeColumns
{
    /// <returns>Null if the table has no such column.</returns>
    public static double[]? Effective(AreaTable table, string response, RunContext context) =>
        Read(table, response + "_neff", context);

    /// <inheritdoc cref="Effective"/>
    public static double[]? Records(AreaTable table, string response, RunContext context) =>
        Read(table, response + "_n", context);

    /// <summary>A plain column n. It may not be this response's, so it serves only as a guide to smoothing.</summary>
    /// <inheritdoc cref="Effective"/>
    public static double[]? OfTable(AreaTable table, RunContext context) =>
        table.Table.Find("n")?.Profile() is { Numbers: > 0, Texts: 0 } ? Read(table, "n", context) : null;

    /// <summary>Those of -SampleSize, or else the effective ones, or else the numbers of records.</summary>
    /// <inheritdoc cref="Effective"/>
    public static double[]? Any(AreaTable table, string response, ModelOptions options, RunContext context) =>
        options.SampleSize is [string column]
            ? Require(table, column, context)
            : Effective(table, response, context)
                ?? Records(table, response, context)
                ?? (options.Automatic ? OfTable(table, context) : null);

    public static double[] Require(AreaTable table, string column, RunContext context)
    {
        double[] sizes = table.Numbers(column, context);
        table.RequireNoNegative(column, sizes, "is a negative sample size. Correct or empty the cell");
        return sizes;
    }

    private static double[]? Read(AreaTable table, string name, RunContext context)
    {
        if (table.Table.Find(name) is not { } column)
            return null;
        context.Note($"Column {Wording.Quote(column.Name)} is read as sample sizes.");
        return Require(table, column.Name, context);
    }
}
