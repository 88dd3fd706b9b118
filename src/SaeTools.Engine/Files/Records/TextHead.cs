using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>
/// The start of a long text file, read as an import would read it: encoding, separator, header and types.
/// </summary>
internal sealed class TextHead
{
    /// <summary>As much as the separator is detected from.</summary>
    public const int Size = 1 << 20;

    private readonly Grid _grid;
    private readonly ImportOptions _options;
    private readonly HashSet<int> _widths;

    private TextHead(RecordLayout layout, ImportOptions options)
    {
        Layout = layout;
        _grid = layout.Grid;
        _options = options;
        int lastLine = layout.Line(layout.RowCount - 1);
        int[] widths =
        [
            .. Enumerable
                .Range(0, _grid.RowCount)
                .Where(row => _grid.Line(row) >= FirstLine && _grid.Line(row) <= lastLine)
                .Select(_grid.Width),
        ];
        _widths = [.. widths];
        Width = widths.GroupBy(width => width).MaxBy(same => same.Count())!.Key;
    }

    public RecordLayout Layout { get; }

    public required Encoding Encoding { get; init; }

    /// <summary>Whether the head is all ASCII and nothing else names its encoding.</summary>
    public required bool MayNotBeUtf8 { get; init; }

    /// <summary>In UTF-8.</summary>
    public required int BytesBeforeData { get; init; }

    public char Separator => _grid.Separator!.Value;

    /// <summary>The commonest number of cells in a record.</summary>
    public int Width { get; }

    public int FirstLine => Layout.Line(0);

    /// <returns>Null if the file ends within the head, or if its layout needs all of it.</returns>
    public static TextHead? Read(FileContent content, ImportOptions options, RunContext context, int size)
    {
        byte[] bytes = content.Start(size);
        if (bytes.Length < size || options.Table is not null)
            return null;
        Encoding encoding = TextDecoder.EncodingOf(bytes[..EndOfLastRecord(bytes)], options.Encoding);
        bool mayNotBeUtf8 = options.Encoding is null && encoding is UTF8Encoding && Ascii.IsValid(bytes);
        // In UTF-16 and UTF-32, the byte of a line end may be part of any character.
        bool isWide = encoding is UnicodeEncoding or UTF32Encoding;
        if (isWide)
            bytes = Encoding.Convert(encoding, Encoding.UTF8, bytes);
        bytes = bytes[..EndOfLastRecord(bytes)];

        // The notices count only if the head is used.
        RunContext trial = context.WithOwnNotices();
        Grid grid = TextFile.Read(bytes, isWide ? options with { Encoding = Encoding.UTF8 } : options, trial);
        var layout = RecordLayout.Of(grid, options, trial);
        // Aligned columns are told apart by their positions in all the lines.
        bool isAligned = grid.Separator == ' ' && bytes.AsSpan().IndexOf("  "u8) >= 0;
        if (!layout.IsPlain || isAligned)
            return null;
        foreach (Notice notice in trial.TakeNotices().Where(notice => notice.IsWarning))
            context.Warn(notice.Text);
        byte[] utf8 = isWide || encoding is UTF8Encoding ? bytes : Encoding.Convert(encoding, Encoding.UTF8, bytes);
        var head = new TextHead(layout, options)
        {
            Encoding = encoding,
            MayNotBeUtf8 = mayNotBeUtf8,
            BytesBeforeData = StartOfLine(utf8, layout.Line(0)),
        };
        context.Note($"Streaming {encoding.WebName} from line {head.FirstLine}, split at '{head.Separator}'.");
        return head;
    }

    public void CheckWidth(TextRow row)
    {
        if (!_widths.Contains(row.Cells.Length))
            throw RowWidths.Uneven(row.Line, row.Cells.Length, Width);
    }

    /// <summary>
    /// How many of the file's last, doubtful rows an import would take for records, were they below the head.
    /// </summary>
    public int CountRecords(List<TextRow> last)
    {
        if (last.Count == 0)
            return 0;
        var joined = new Grid(_options.MissingValues) { Separator = Separator };
        for (int row = 0; row < _grid.RowCount; row++)
        {
            if (_grid.FollowsEmptyRow(row))
                joined.EndRow(0);
            AddRow(
                joined,
                Enumerable.Range(0, _grid.Width(row)).Select(cell => _grid.Raw(row, cell).ToString()),
                _grid.Line(row)
            );
        }
        foreach (TextRow row in last)
        {
            if (row.FollowsEmptyRow)
                joined.EndRow(0);
            AddRow(joined, row.Cells, row.Line);
        }
        var layout = RecordLayout.Of(joined, _options, new RunContext());
        return last.Count(row => row.Line <= layout.Line(layout.RowCount - 1));
    }

    private static void AddRow(Grid grid, IEnumerable<string> cells, long line)
    {
        foreach (string cell in cells)
            grid.Add(cell);
        grid.EndRow((int)Math.Min(line, int.MaxValue));
    }

    private static int StartOfLine(ReadOnlySpan<byte> text, int line)
    {
        int start = 0;
        for (int passed = 1; passed < line; passed++)
        {
            start += text[start..].IndexOfAny("\r\n"u8);
            start += text[start..].StartsWith("\r\n"u8) ? 2 : 1;
        }
        return start;
    }

    /// <summary>
    /// The last line end outside quotation marks; any last line end, if a stray mark has spoilt the count.
    /// </summary>
    private static int EndOfLastRecord(ReadOnlySpan<byte> text)
    {
        int lastLineEnd = text.LastIndexOfAny("\r\n"u8);
        int quotes = text[..(lastLineEnd + 1)].Count((byte)'"');
        for (int i = lastLineEnd; i > text.Length / 2; i--)
        {
            if (text[i] is (byte)'\r' or (byte)'\n' && quotes % 2 == 0)
                return i + 1;
            quotes -= text[i] == '"' ? 1 : 0;
        }
        return lastLineEnd >= 0 ? lastLineEnd + 1 : text.Length;
    }
}
