using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>
/// Cuts text at the gutters that run down it, for aligned tables whose cells may be empty or hold spaces.
/// </summary>
internal static class AlignedText
{
    private const int LongestLine = 4_000;

    /// <summary>Null if the text has no gutters.</summary>
    public static Grid? Read(ReadOnlyMemory<byte> text, int firstLine, ImportOptions options)
    {
        if (text.Span.Count((byte)'\n') > Limits.Rows || text.Span.Count((byte)'\r') > Limits.Rows)
            return null;
        string[] lines = LinesWithoutRules(text.Span);
        int header = Array.FindIndex(lines, HasWideGap);
        int last = Array.FindLastIndex(lines, HasWideGap);
        if (header == last || lines.Any(line => line.Length > LongestLine))
            return null;
        List<int> starts = ColumnStarts(lines[header..(last + 1)]);
        if (starts.Count < 2)
            return null;

        var grid = new Grid(options.MissingValues, text.Length) { Separator = ' ' };
        for (int i = 0; i < lines.Length; i++)
        {
            bool isInTable = i >= header && (i <= last || KeepsGutters(lines[i], starts));
            if (isInTable)
                AddCells(grid, lines[i], starts);
            else
                grid.Add(lines[i].AsSpan().Trim());
            grid.EndRow(firstLine + i);
        }
        return grid;
    }

    /// <summary>Format-Table underlines its header.</summary>
    private static string[] LinesWithoutRules(ReadOnlySpan<byte> text)
    {
        string[] lines = Encoding.UTF8.GetString(text).ReplaceLineEndings("\n").Split('\n');
        return [.. lines.Select(line => line.AsSpan().ContainsAnyExcept("- =") ? line : "")];
    }

    private static bool KeepsGutters(string line, List<int> starts) =>
        starts.Skip(1).All(start => start > line.Length || line[start - 1] == ' ');

    private static void AddCells(Grid grid, string line, List<int> starts)
    {
        for (int column = 0; column < starts.Count; column++)
        {
            int nextStart = column + 1 < starts.Count ? starts[column + 1] : line.Length;
            int end = Math.Min(nextStart, line.Length);
            int start = Math.Min(starts[column], end);
            grid.Add(line.AsSpan(start..end).Trim());
        }
    }

    private static bool HasWideGap(string line) => line.AsSpan().Trim().Contains("  ", StringComparison.Ordinal);

    /// <summary>
    /// Runs of positions that some line fills. One without a name above it belongs to the column before.
    /// </summary>
    private static List<int> ColumnStarts(string[] lines)
    {
        bool[] used = new bool[lines.Max(line => line.Length) + 1];
        foreach (string line in lines)
        {
            for (int i = 0; i < line.Length; i++)
                used[i] |= line[i] != ' ';
        }
        string header = lines[0].PadRight(used.Length);
        List<int> starts = [];
        int start = Array.IndexOf(used, true);
        while (start >= 0)
        {
            int end = Array.IndexOf(used, false, start);
            if (starts.Count == 0)
                starts.Add(0);
            else if (!header.AsSpan(start..end).IsWhiteSpace())
                starts.Add(start);
            start = Array.IndexOf(used, true, end);
        }
        return starts;
    }
}
