using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Releases;

/// <summary>The titles that columns had in the files they came from.</summary>
internal static class IndicatorTitles
{
    private const string CensusSeparator = "!!";

    /// <summary>The Census Bureau's "Estimate!!Total:!!Renter occupied" is "Total: Renter occupied".</summary>
    /// <returns>Null if the file gave none.</returns>
    public static string? InDownload(AreaTable table, string column)
    {
        string? title = table.Table.Find(column)?.Title;
        if (title is null || !title.Contains(CensusSeparator, StringComparison.Ordinal))
            return title;
        IEnumerable<string> parts = title.Split(CensusSeparator).Where(part => part != "Estimate");
        return string.Join(": ", parts.Select(part => part.TrimEnd(':')));
    }
}
