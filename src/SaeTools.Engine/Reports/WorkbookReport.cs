using System.Globalization;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>Tables as the sheets of an .xlsx workbook: numbers as numbers, and text as text whatever it looks like.</summary>
public static class WorkbookReport
{
    private const int ExcelRows = 1_048_575;

    public static void Write(Stream stream, IEnumerable<(string Name, Table Table)> sheets, RunContext context)
    {
        Dictionary<string, object> content = [];
        foreach ((string name, Table table) in sheets.Where(sheet => sheet.Table.RowCount > 0))
        {
            content[name] =
                table.RowCount <= ExcelRows
                    ? Enumerable.Range(0, table.RowCount).Select(row => Row(table, row, context))
                    : throw Limits.Exceeded($"The sheet {name}", ExcelRows, "rows", "Use Export-Csv.");
        }
        var configuration = new OpenXmlConfiguration
        {
            Culture = CultureInfo.InvariantCulture,
            FreezeRowCount = 1,
            EnableWriteNullValueCell = false,
            FastMode = true,
            EnableAutoWidth = true,
            MinWidth = 13,
            MaxWidth = 60,
        };
        stream.SaveAs(content, excelType: ExcelType.XLSX, configuration: configuration);
    }

    private static Dictionary<string, object?> Row(Table table, int row, RunContext context)
    {
        context.Report("Writing the workbook", (double)row / table.RowCount);
        return table.Columns.ToDictionary(
            column => column.Name,
            column =>
                column[row]
                    is (double and not (double.PositiveInfinity or double.NegativeInfinity))
                        or int
                        or long
                        or decimal
                        or bool
                        or string
                        or null
                    ? column[row]
                    : column.Text(row)
        );
    }
}
