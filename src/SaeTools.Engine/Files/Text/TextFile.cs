using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>
/// From the bytes of a text file to a grid: decode, pass the lines that are no part of the table, split.
/// </summary>
internal static class TextFile
{
    public static Grid Read(byte[] bytes, ImportOptions options, RunContext context)
    {
        ReadOnlyMemory<byte> text = TextDecoder.ToUtf8(bytes, options.Encoding, context);
        char? separator = options.Delimiter;
        int line = 1;
        for (; !text.IsEmpty; line++)
        {
            ReadOnlySpan<byte> start = text.Span.TrimStart((byte)'"');
            if (line == 1 && SeparatorHint(start) is { } hint)
                separator ??= hint;
            else if (line > (options.Skip ?? 0) && !start.StartsWith("#TYPE "u8))
                break;
            text = AfterFirstLine(text);
        }

        separator ??= SeparatorDetector.Detect(text, options, context);
        if (!IsSeparator(separator.Value))
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"'{separator}' cannot separate cells. "
                    + "Give -Delimiter a tab, a space or an ASCII sign other than the quotation mark."
            );
        context.Note($"Separator: {NameOf(separator.Value)}.");
        Grid grid = DelimitedText.Read(text, separator.Value, line, options, context);

        // Cells that are empty or hold spaces leave the lines uneven, unless quotation marks show them.
        bool mayBeAligned = separator == ' ' && IsUneven(grid) && !text.Span.Contains((byte)'"');
        if (mayBeAligned && AlignedText.Read(text, line, options) is { } aligned)
            return aligned;
        return grid;
    }

    private static bool IsUneven(Grid grid) =>
        Enumerable.Range(0, grid.RowCount).Any(row => grid.Width(row) != grid.Width(0));

    private static string NameOf(char separator) =>
        separator switch
        {
            '\t' => "tab",
            ' ' => "spaces",
            _ => $"'{separator}'",
        };

    /// <summary>Excel's first line "sep=;".</summary>
    private static char? SeparatorHint(ReadOnlySpan<byte> line) =>
        line.Length > 4 && Ascii.EqualsIgnoreCase(line[..4], "sep="u8) && IsSeparator((char)line[4])
            ? (char)line[4]
            : null;

    private static bool IsSeparator(char c) => c is '\t' or (>= ' ' and < '\u007F' and not '"');

    private static ReadOnlyMemory<byte> AfterFirstLine(ReadOnlyMemory<byte> text)
    {
        int end = text.Span.IndexOfAny((byte)'\r', (byte)'\n');
        if (end < 0)
            return default;
        int lineEndLength = text.Span[end..].StartsWith("\r\n"u8) ? 2 : 1;
        return text[(end + lineEndLength)..];
    }
}
