using System.Data.SqlTypes;
using System.Globalization;
using System.Numerics;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>
/// Tables as the sheets of an .xlsx workbook: numbers and dates as such, and text as text whatever it looks like.
/// </summary>
public static class WorkbookReport
{
    // Excel's limits: the rows below a header, the characters in a cell, and the first day that it counts rightly.
    private const int ExcelRows = 1_048_575;
    private const int ExcelCellLength = 32_767;
    private static readonly DateTime FirstDay = new(1900, 3, 1);

    public static void RequireRoom(string sheet, int rows)
    {
        if (rows > ExcelRows)
            throw Limits.Exceeded($"The sheet {sheet}", ExcelRows, "rows", "Use Export-Csv.");
    }

    public static void Write(Stream stream, IEnumerable<(string Name, Table Table)> sheets, RunContext context)
    {
        Dictionary<string, object> content = [];
        foreach ((string name, Table table) in sheets.Where(sheet => sheet.Table.RowCount > 0))
        {
            RequireRoom(name, table.RowCount);
            WarnOfLongCells(name, table, context);
            content[name] = Enumerable.Range(0, table.RowCount).Select(row => Row(table, row, context));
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

    private static void WarnOfLongCells(string sheet, Table table, RunContext context)
    {
        foreach (Column column in table.Columns)
        {
            bool IsLong(int row) => column[row] is not double && TextOf(column[row])?.Length > ExcelCellLength;
            int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(IsLong)];
            if (rows.Length == 0)
                continue;
            context.Warn(
                $"{Wording.Count(rows.Length, "cell")} cut to Excel's limit of {Wording.Number(ExcelCellLength)} "
                    + $"characters, in column {Wording.Quote(column.Name)} of the sheet {sheet}, "
                    + $"from row {rows[0] + 2}. Export-Csv keeps them whole."
            );
        }
    }

    private static Dictionary<string, object?> Row(Table table, int row, RunContext context)
    {
        context.Report("Writing the workbook", (double)row / table.RowCount);
        return table.Columns.ToDictionary(column => column.Name, column => Cell(column[row]));
    }

    private static object? Cell(object? value) =>
        value switch
        {
            null or INullable { IsNull: true } => null,
            bool or int or long or decimal => value,
            double number => Number(number),
            // Through text, so that the float 0.1 is 0.1 and not 0.10000000149.
            float or Half or byte or sbyte or short or ushort or uint or ulong or nint or nuint => Parsed(value),
            BigInteger or Int128 or UInt128 => Parsed(value),
            DateTime date => Date(date),
            DateTimeOffset date => Date(date.DateTime),
            DateOnly date => Date(date.ToDateTime(TimeOnly.MinValue)),
            SqlDateTime date => Date(date.Value),
            SqlDecimal number => number.ToDouble(),
            SqlMoney number => number.Value,
            SqlDouble number => number.Value,
            SqlSingle number => Parsed(number.Value),
            SqlByte or SqlInt16 or SqlInt32 or SqlInt64 => Parsed(value),
            _ => Shortened(TextOf(value)),
        };

    private static object? Parsed(object number) => Number(double.Parse(TextOf(number)!, CultureInfo.InvariantCulture));

    /// <summary>Excel has no number for infinity.</summary>
    private static object? Number(double number) =>
        number switch
        {
            double.NaN => null,
            double.PositiveInfinity or double.NegativeInfinity => TextOf(number),
            _ => number,
        };

    private static object Date(DateTime date) =>
        date >= FirstDay ? date : date.ToString("s", CultureInfo.InvariantCulture);

    private static string? TextOf(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    private static string? Shortened(string? text)
    {
        if (text is not { Length: > ExcelCellLength })
            return text;
        bool splitsAPair = char.IsHighSurrogate(text[ExcelCellLength - 1]);
        return text[..(splitsAPair ? ExcelCellLength - 1 : ExcelCellLength)];
    }
}
