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
