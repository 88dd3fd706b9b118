using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Reads a file of neighbours, by its content: GeoDa's .gal, the Census Bureau's adjacency file, or a table.
/// </summary>
internal static partial class NeighborFile
{
    /// <summary>Enough of a file to hold its first line, or a byte that no text has.</summary>
    private const int Opening = 1_024;

    public static NeighborList Read(byte[] bytes, RunContext context)
    {
        string opening = Encoding.Latin1.GetString(bytes.AsSpan(0, Math.Min(Opening, bytes.Length)));
        bool isUtf16 = bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..];
        if (!isUtf16 && (opening.Contains('\0', StringComparison.Ordinal) || opening.TrimStart().StartsWith('[')))
            return NeighborTable.Read(TableFile.Read(bytes, new ImportOptions(), context), context);

        // Only its codes are read, so the encoding of its names does not matter.
        if (CensusLine().IsMatch(opening))
            return Census(Lines(Encoding.Latin1.GetString(bytes)));

        ReadOnlyMemory<byte> text = TextDecoder.ToUtf8(bytes, null, context.WithOwnNotices());
        if (GalHeader().IsMatch(Encoding.UTF8.GetString(text.Span[..Math.Min(Opening, text.Length)])))
            return Gal(Lines(Encoding.UTF8.GetString(text.Span)));
        return NeighborTable.Read(AsText(TextFile.Read(bytes, new ImportOptions(), context)), context);
    }

    /// <summary>A county's name and code, then a neighbour's. The county is left blank after its first line.</summary>
    private static NeighborList Census(List<(int Number, string Text)> lines)
    {
        var list = new NeighborList();
        string county = "";
        foreach ((int number, string text) in lines)
        {
            if (text.Split('\t', StringSplitOptions.TrimEntries) is not [_, string code, _, string neighbor])
                throw Malformed(number, "does not have the four fields of the Census Bureau's adjacency file");
            if (code.Length > 0)
                county = code;
            list.Add(county, neighbor.Length > 0 ? neighbor : null);
        }
        return list;
    }

    /// <summary>
    /// After the header, each area has a line with its key and a count, then one with so many neighbours.
    /// </summary>
    private static NeighborList Gal(List<(int Number, string Text)> lines)
    {
        static string[] Words(string line) => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

        var list = new NeighborList();
        int areas = 0;
        for (int next = 1; next < lines.Count; areas++)
        {
            (int number, string text) = lines[next++];
            if (Words(text) is not [string area, string written] || !IsCount(written, out int count))
                throw Malformed(number, "is not an area and its number of neighbours, as in a .gal file");
            string[] neighbors = count > 0 && next < lines.Count ? Words(lines[next++].Text) : [];
            if (neighbors.Length != count)
                throw Malformed(number, $"promises {Wording.Count(count, "neighbour")}, but {neighbors.Length} follow");
            list.Add(area, null);
            foreach (string neighbor in neighbors)
                list.Add(area, neighbor);
        }
        string[] header = Words(lines[0].Text);
        string promised = header.Length == 1 ? header[0] : header[1];
        if (!IsCount(promised, out int total) || total != areas)
            throw Malformed(lines[0].Number, $"promises {promised} areas, but {areas} follow");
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

    private static bool IsCount(string text, out int count) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out count);

    private static SaeException Malformed(int line, string complaint) =>
        new(ErrorId.InvalidFile, $"Line {line} {complaint}. Correct it, or export the neighbours again.");

    [GeneratedRegex(@"\A""[^\t\r\n]*""\t\d{5}\t""[^\t\r\n]*""\t\d{5}")]
    private static partial Regex CensusLine();

    /// <summary>The number of areas, alone or between a 0 and the names of the map and its key.</summary>
    [GeneratedRegex(@"\A\s*(\d+|0 +\d+ +\S+ +\S[^\r\n]*?) *[\r\n]")]
    private static partial Regex GalHeader();
}
