using System.Globalization;
using System.IO.Compression;
using System.Text;
using MiniExcelLibs;
using MiniExcelLibs.OpenXml;

namespace SaeTools.Engine.Tests;

/// <summary>Workbooks of one sheet, made in memory.</summary>
internal static class SmallWorkbook
{
    /// <summary>Cells that look like numbers are stored as numbers.</summary>
    public static byte[] Of(IReadOnlyList<string[]> rows)
    {
        IEnumerable<int> columns = Enumerable.Range(0, rows.Max(cells => cells.Length));
        Dictionary<string, object?> Record(string[] cells) =>
            columns.ToDictionary(column => $"{column}", column => Typed(cells.ElementAtOrDefault(column)));

        var configuration = new OpenXmlConfiguration { EnableWriteNullValueCell = false, FastMode = true };
        using var stream = new MemoryStream();
        stream.SaveAs(rows.Select(Record).ToList(), printHeader: false, configuration: configuration);
        return stream.ToArray();
    }

    /// <summary>The workbook with its sheet's XML changed.</summary>
    public static byte[] Edited(byte[] workbook, Func<string, string> edit)
    {
        using var stream = new MemoryStream();
        stream.Write(workbook);
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            using Stream sheet = archive.GetEntry("xl/worksheets/sheet1.xml")!.Open();
            string edited = edit(new StreamReader(sheet).ReadToEnd());
            sheet.SetLength(0);
            sheet.Write(Encoding.UTF8.GetBytes(edited));
        }
        return stream.ToArray();
    }

    private static object? Typed(string? cell)
    {
        if (string.IsNullOrEmpty(cell))
            return null;
        return double.TryParse(cell, CultureInfo.InvariantCulture, out double number) ? number : cell;
    }
}
