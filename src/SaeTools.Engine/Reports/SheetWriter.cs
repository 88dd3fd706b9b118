using System.Data.SqlTypes;
using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using SpreadCheetah;
using SpreadCheetah.Metadata;
using SpreadCheetah.Styling;
using SpreadCheetah.Tables;
using SpreadCheetah.Worksheets;

namespace SaeTools.Engine.Reports;

/// <summary>
/// Writes the sheets of an .xlsx workbook: numbers and dates as such, and text as text whatever it looks like.
/// </summary>
internal sealed partial class SheetWriter : IDisposable
{
    /// <summary>Excel's limit on the characters in a cell.</summary>
    public const int CellLength = 32_767;

    /// <summary>The first day that Excel counts rightly.</summary>
    private static readonly DateTime FirstDay = new(1900, 3, 1);

    private readonly Spreadsheet _book;

    public SheetWriter(Stream stream, string? title = null)
    {
        var options = new SpreadCheetahOptions
        {
            DocumentProperties = title is null ? null : new DocumentProperties { Title = title },
            PreserveStringWhitespace = true,
            WriteCellReferenceAttributes = true,
        };
        _book = Spreadsheet.CreateNewAsync(stream, options).AsTask().GetAwaiter().GetResult();
    }

    public static string? TextOf(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    public void Dispose() => _book.Dispose();

    public StyleId Style(Style style) => _book.AddStyle(style);

    /// <param name="widths">Of the columns, in characters.</param>
    public void StartSheet(string name, IReadOnlyList<int> widths, WorksheetOptions options)
    {
        for (int column = 0; column < widths.Count; column++)
            options.Column(column + 1).Width = widths[column];
        Wait(_book.StartWorksheetAsync(name, options));
    }

    /// <summary>A named table, so that a screen reader announces each cell's heading. It ends with its sheet.</summary>
    /// <param name="headings">Distinct, and each on one line.</param>
    public void StartTable(string name, string[] headings, StyleId style)
    {
        _book.StartTable(new Table(TableStyle.Light1, name) { BandedRows = false });
        Wait(_book.AddHeaderRowAsync(headings, style));
    }

    public void AddRow(IEnumerable<(object? Value, StyleId? Style)> cells) =>
        Wait(_book.AddRowAsync(cells.Select(cell => new StyledCell(Data(cell.Value), cell.Style)).ToArray()));

    public void Finish() => Wait(_book.FinishAsync());

    /// <summary>The engine runs on a thread of its own, which may as well wait.</summary>
    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    private static DataCell Data(object? value) =>
        value switch
        {
            null or INullable { IsNull: true } => new DataCell(),
            bool truth => new DataCell(truth),
            double number => Number(number),
            // Through text, so that the float 0.1 is 0.1 and not 0.10000000149.
            float or Half or decimal or byte or sbyte or short or ushort or int or uint or long or ulong => Parsed(
                value
            ),
            nint or nuint or BigInteger or Int128 or UInt128 => Parsed(value),
            DateTime date => Date(date),
            DateTimeOffset date => Date(date.DateTime),
            DateOnly date => Date(date.ToDateTime(TimeOnly.MinValue)),
            SqlDateTime date => Date(date.Value),
            SqlDecimal number => Number(number.ToDouble()),
            SqlMoney number => Parsed(number.Value),
            SqlDouble number => Number(number.Value),
            SqlSingle number => Parsed(number.Value),
            SqlByte or SqlInt16 or SqlInt32 or SqlInt64 => Parsed(value),
            _ => Text(TextOf(value) ?? ""),
        };

    private static DataCell Parsed(object number) =>
        Number(double.Parse(TextOf(number)!, CultureInfo.InvariantCulture));

    /// <summary>Excel has no number for infinity.</summary>
    private static DataCell Number(double number) =>
        number switch
        {
            double.NaN => new DataCell(),
            double.PositiveInfinity or double.NegativeInfinity => new DataCell(TextOf(number)),
            _ => new DataCell(number),
        };

    private static DataCell Date(DateTime date) =>
        date >= FirstDay ? new DataCell(date) : new DataCell(date.ToString("s", CultureInfo.InvariantCulture));

    private static DataCell Text(string text)
    {
        if (text.Length > CellLength)
            text = text[..(char.IsHighSurrogate(text[CellLength - 1]) ? CellLength - 1 : CellLength)];
        return new DataCell(NeedsEscape().Replace(text, letter => $"_x{(int)letter.Value[0]:X4}_"));
    }

    /// <summary>A workbook writes what XML cannot hold as _x0001_, so text of that form must be escaped too.</summary>
    [GeneratedRegex(@"[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]|_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex NeedsEscape();
}
