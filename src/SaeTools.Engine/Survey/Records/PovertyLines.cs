using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>Reads a column that gives each record its own poverty line.</summary>
internal static class PovertyLines
{
    /// <param name="isNeeded">Whether a row must have a line.</param>
    public static double[] Read(AreaTable table, string column, Func<int, bool> isNeeded, RunContext context)
    {
        double[] lines = table.Numbers(column, context);
        for (int row = 0; row < lines.Length; row++)
        {
            if (!(lines[row] > 0) && isNeeded(row))
                throw table.Invalid(column, row, "is no poverty line. Give every record a line above 0");
        }
        return lines;
    }
}
