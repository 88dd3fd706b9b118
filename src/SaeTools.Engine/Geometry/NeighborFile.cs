using System.Text;
using System.Text.RegularExpressions;
using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Reads a file of neighbours, by its content: a weights file, the Census Bureau's adjacency file, or a table.
/// </summary>
internal static partial class NeighborFile
{
    /// <summary>Enough of a file to hold its first line, or a byte that no text has.</summary>
    private const int Opening = 1_024;

    public static NeighborList Read(byte[] bytes, RunContext context)
    {
        if (Zip.Starts(bytes))
            bytes = Unpacker.Unpack(FileContent.Of(bytes), new ImportOptions(), context).Content.ReadAll(context);
        string opening = Encoding.Latin1.GetString(bytes.AsSpan(0, Math.Min(Opening, bytes.Length)));
        bool isUtf16 = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (!isUtf16 && (opening.Contains('\0', StringComparison.Ordinal) || opening.TrimStart().StartsWith('[')))
            return NeighborTable.Read(TableFile.Read(bytes, new ImportOptions(), context), context);

        // Only its codes are read, so the encoding of its names does not matter.
        if (CensusLine().IsMatch(opening))
            return Census(Lines(Encoding.Latin1.GetString(bytes)));

        byte[] text = MapText.ToUtf8(bytes, context).ToArray();
        if (WeightsFile.Starts(Encoding.UTF8.GetString(text.AsSpan(0, Math.Min(Opening, text.Length)))))
            return WeightsFile.Read(Lines(Encoding.UTF8.GetString(text)), context);
        return NeighborTable.Read(AsText(WithoutNotes(TextFile.Read(text, new ImportOptions(), context))), context);
    }

    /// <summary>Titles stand above the names. Notes below the pairs name no area, and are passed with those.</summary>
    private static Grid WithoutNotes(Grid grid)
    {
        IEnumerable<int> rows = Enumerable.Range(0, grid.RowCount);
        string[] Cells(int row) => [.. Enumerable.Range(0, grid.Width(row)).Select(column => grid.Text(row, column))];
        int names = rows.Take(HeaderFinder.SearchedRows)
            .FirstOrDefault(row => NeighborTable.HasKnownHeader(Cells(row)) && !grid.IsLone(row), -1);
        int first = names >= 0 ? names : rows.FirstOrDefault(row => !grid.IsLone(row));
        return first > 0 && (names >= 0 || HasHeader(grid.Part(rows.Skip(first)), Cells(first)))
            ? grid.Part(rows.Skip(first))
            : grid;
    }

    /// <summary>A county's name and code, then a neighbour's. The county is left blank after its first line.</summary>
    private static NeighborList Census(List<(int Number, string Text)> lines)
    {
        var list = new NeighborList();
        string county = "";
        foreach ((int number, string text) in lines)
        {
            if (text.Split('\t', StringSplitOptions.TrimEntries) is not [_, string code, _, string neighbor])
                throw WeightsFile.Malformed(
                    number,
                    "does not have the four fields of the Census Bureau's adjacency file"
                );
            if (code.Length > 0)
                county = code;
            list.Add(county, neighbor.Length > 0 ? neighbor : null);
        }
        return list;
    }

    /// <summary>Keys stay text, so that 1.10 is not 1.1 and NA is Namibia.</summary>
    private static Table AsText(Grid grid)
    {
        if (grid.RowCount == 0)
            return new Table([], 0);
        int width = Enumerable.Range(0, grid.RowCount).Max(grid.Extent);
        string[] first = [.. Enumerable.Range(0, width).Select(column => grid.Text(0, column).Trim())];
        bool hasHeader = HasHeader(grid, first);
        int[] rows = [.. Enumerable.Range(0, grid.RowCount).Skip(hasHeader ? 1 : 0)];

        // R and pandas write row numbers first, under an empty name or none.
        int unnamed = hasHeader && grid.Width(0) == width - 1 ? 1 : 0;
        int start = hasHeader && (unnamed == 1 || first[0].Length == 0) ? 1 : 0;
        Column Read(int column) =>
            Column.Of(
                hasHeader ? first[column - unnamed] : $"Column{column + 1}",
                rows.Select(row => grid.Text(row, column))
            );
        return new Table([.. Enumerable.Range(start, width - start).Select(Read)], rows.Length);
    }

    /// <summary>A first line is a pair like the others if it holds a number, or a key that comes again.</summary>
    private static bool HasHeader(Grid grid, string[] first)
    {
        if (first.Length == 0 || first[0].Length == 0 || NeighborTable.HasKnownHeader(first))
            return first.Length > 0;
        bool ComesAgain(int row) =>
            first.Take(2).Any(key => key == grid.Text(row, 0).Trim() || key == grid.Text(row, 1).Trim());
        return !first.Any(cell => Column.NumberOf(cell) is not null)
            && !Enumerable.Range(1, grid.RowCount - 1).Any(ComesAgain);
    }

    private static List<(int Number, string Text)> Lines(string text) =>
        [
            .. text.ReplaceLineEndings("\n")
                .Split('\n')
                .Select((line, index) => (Number: index + 1, Text: line))
                .Where(line => !string.IsNullOrWhiteSpace(line.Text)),
        ];

    [GeneratedRegex(@"\A""[^\t\r\n]*""\t\d{5}\t""[^\t\r\n]*""\t\d{5}")]
    private static partial Regex CensusLine();
}
