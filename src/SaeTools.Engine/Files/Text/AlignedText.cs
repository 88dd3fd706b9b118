using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>Cuts text at the gutters that run down it, for aligned tables whose cells may be empty or hold spaces.</summary>
internal static class AlignedText
{
    private const int LongestLine = 4_000;

    /// <summary>Null if the text has no gutters.</summary>
    public static Grid? Read(ReadOnlyMemory<byte> text, int firstLine, ImportOptions options)
    {
        if (text.Span.Count((byte)'\n') > Limits.Rows || text.Span.Count((byte)'\r') > Limits.Rows)
            return null;
        // Format-Table underlines its header.
        string[] lines =
        [
            .. Encoding
                .UTF8.GetString(text.Span)
                .ReplaceLineEndings("\n")
                .Split('\n')
                .Select(line => line.AsSpan().ContainsAnyExcept("- =") ? line : ""),
        ];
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
            string line = lines[i];
            bool isCut =
                i >= header
                && (i <= last || starts.Skip(1).All(start => start > line.Length || line[start - 1] == ' '));
            for (int column = 0; column < (isCut ? starts.Count : 1); column++)
            {
                int end = isCut && column + 1 < starts.Count ? Math.Min(starts[column + 1], line.Length) : line.Length;
                grid.Add(line.AsSpan(Math.Min(starts[column], end)..end).Trim());
            }
            grid.EndRow(firstLine + i);
        }
        return grid;
    }

    private static bool HasWideGap(string line) => line.AsSpan().Trim().Contains("  ", StringComparison.Ordinal);

    /// <summary>Runs of positions that some line fills. One without a name above it belongs to the column before.</summary>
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
        for (int start = Array.IndexOf(used, true); start >= 0; )
        {
            int end = Array.IndexOf(used, false, start);
            if (starts.Count == 0 || !header.AsSpan(start..end).IsWhiteSpace())
                starts.Add(starts.Count == 0 ? 0 : start);
            start = Array.IndexOf(used, true, end);
        }
        return starts;
    }
}
