using SaeTools.Engine.Tables;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace SaeTools.Engine.Reports;

/// <summary>The analyst's workbook: each table as a plain sheet, under a row of its columns' names.</summary>
public static class WorkbookReport
{
    /// <summary>Excel's limit on the rows below a header.</summary>
    private const int ExcelRows = 1_048_575;

    // In characters. A column is as wide as its first rows need, with room for the filter's button.
    private const int NarrowestColumn = 13;
    private const int WidestColumn = 60;
    private const int ColumnPadding = 3;
    private const int RowsMeasured = 1_000;

    public static void RequireRoom(string sheet, int rows)
    {
        if (rows > ExcelRows)
            throw Limits.Exceeded($"The sheet {sheet}", ExcelRows, "rows", "Use Export-Csv.");
    }

    public static void Write(Stream stream, IEnumerable<(string Name, Table Table)> sheets, RunContext context)
    {
        using var book = new SheetWriter(stream);
        StyleId heading = book.Style(new Style { Font = { Bold = true } });
        foreach ((string name, Table table) in sheets.Where(sheet => sheet.Table.RowCount > 0))
        {
            RequireRoom(name, table.RowCount);
            WarnOfLongCells(name, table, context);
            string range = $"A1:{SpreadsheetUtility.GetColumnName(table.Columns.Count)}{table.RowCount + 1}";
            var options = new WorksheetOptions { FrozenRows = 1, AutoFilter = new AutoFilterOptions(range) };
            book.StartSheet(name, [.. table.Columns.Select(WidthOf)], options);
            book.AddRow(table.Columns.Select(column => ((object?)column.Name, (StyleId?)heading)));
            for (int row = 0; row < table.RowCount; row++)
            {
                context.Report("Writing the workbook", (double)row / table.RowCount);
                book.AddRow(table.Columns.Select(column => (column[row], (StyleId?)null)));
            }
        }
        book.Finish();
    }

    internal static int WidthOf(Column column)
    {
        int Length(int row) => column[row] is double ? 0 : SheetWriter.TextOf(column[row])?.Length ?? 0;
        int longest = Enumerable
            .Range(0, Math.Min(column.Count, RowsMeasured))
            .Select(Length)
            .Append(column.Name.Length)
            .Max();
        return Math.Clamp(longest + ColumnPadding, NarrowestColumn, WidestColumn);
    }

    internal static void WarnOfLongCells(string sheet, Table table, RunContext context)
    {
        const int Longest = SheetWriter.CellLength;
        foreach (Column column in table.Columns)
        {
            bool IsLong(int row) => column[row] is not double && SheetWriter.TextOf(column[row])?.Length > Longest;
            int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(IsLong)];
            if (rows.Length == 0)
                continue;
            context.Warn(
                $"{Wording.Count(rows.Length, "cell")} cut to Excel's limit of {Wording.Number(Longest)} "
                    + $"characters, in column {Wording.Quote(column.Name)} of the sheet {sheet}, "
                    + $"from row {rows[0] + 2}. Export-Csv keeps them whole."
            );
        }
    }
}
