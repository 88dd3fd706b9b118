using System.Text;
using System.Text.Unicode;

namespace SaeTools.Engine.Files;

/// <summary>
/// Decodes a streamed cell. Where the file's head was all ASCII, the first other cell settles the encoding.
/// </summary>
internal sealed class LateEncoding(bool isOpen, RunContext context)
{
    private Encoding? _encoding = isOpen ? null : Encoding.UTF8;

    public static SaeException Invalid(Encoding encoding, string place, Exception? cause = null) =>
        new(
            ErrorId.InvalidFile,
            $"The text {place} is not {encoding.WebName}, as the lines before it are. Save the file again as UTF-8.",
            cause
        );

    public string Decode(ReadOnlySpan<byte> cell, long line)
    {
        bool isUtf8 = Utf8.IsValid(cell);
        if (_encoding is null && !isUtf8)
        {
            _encoding = TextDecoder.Named("windows-1252");
            context.Warn(
                $"Line {line} is not UTF-8, so the file was read as Windows-1252, which gives "
                    + $"{Wording.Quote(_encoding.GetString(cell))}. If that is garbled, save the file again as UTF-8."
            );
        }
        _encoding ??= Encoding.UTF8;
        return isUtf8 || _encoding is not UTF8Encoding
            ? _encoding.GetString(cell)
            : throw Invalid(_encoding, $"on line {line}");
    }
}
