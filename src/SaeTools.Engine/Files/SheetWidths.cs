using System.IO.Compression;
using System.Xml;

namespace SaeTools.Engine.Files;

/// <summary>A sheet whose rows were formatted whole claims all 16,384 columns, and MiniExcel would build each row that wide.</summary>
internal static class SheetWidths
{
    private const int Wide = 50;

    /// <summary>The last column with a value in any sheet; null if no sheet claims to be wide, which spares the search.</summary>
    public static int? LastFilledColumn(ZipArchive archive, RunContext context)
    {
        ZipArchiveEntry[] sheets =
        [
            .. archive.Entries.Where(entry =>
                entry.FullName.StartsWith("xl/worksheets/", StringComparison.Ordinal)
                && entry.Name.EndsWith(".xml", StringComparison.Ordinal)
            ),
        ];
        if (sheets.All(sheet => Claimed(sheet) <= Wide))
            return null;
        int last = 1;
        foreach (ZipArchiveEntry sheet in sheets)
        {
            int column = 0;
            foreach (XmlReader element in Elements(sheet))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                column = element.LocalName switch
                {
                    "row" => 0,
                    "c" => element.GetAttribute("r") is { } cell ? ColumnNumber(cell) : column + 1,
                    _ => column,
                };
                last = element.LocalName is "v" or "is" ? Math.Max(last, column) : last;
            }
        }
        return last <= Limits.Columns
            ? last
            : throw Limits.Exceeded("The workbook", Limits.Columns, "columns", "Delete those that you do not need.");
    }

    /// <summary>1 for A or A7, 27 for AA.</summary>
    public static int ColumnNumber(string cell) =>
        cell.TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (number, letter) => 26 * number + char.ToUpperInvariant(letter) - 'A' + 1);

    /// <summary>A sheet that states no size may have any.</summary>
    private static int Claimed(ZipArchiveEntry sheet) =>
        Elements(sheet)
            .Where(element => element.LocalName is "dimension" or "sheetData")
            .Select(element =>
                element.GetAttribute("ref") is { } range ? ColumnNumber(range.Split(':')[^1]) : int.MaxValue
            )
            .FirstOrDefault();

    private static IEnumerable<XmlReader> Elements(ZipArchiveEntry sheet)
    {
        using var reader = XmlReader.Create(sheet.Open(), new XmlReaderSettings { CloseInput = true });
        while (reader.Read())
        {
            if (reader.NodeType == XmlNodeType.Element)
                yield return reader;
        }
    }
}
