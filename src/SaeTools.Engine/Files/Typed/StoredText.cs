using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace SaeTools.Engine.Files;

/// <summary>
/// Decodes a binary file's strings. What should be UTF-8 and is not is read as Windows-1252, with a doubt.
/// </summary>
/// <param name="encoding">The user's, else the file's; null if neither names one.</param>
/// <param name="mayBeCut">Whether the format cuts UTF-8 at a width in bytes, even within a character.</param>
internal sealed class StoredText(Encoding? encoding, bool mayBeCut = false)
{
    private const int LongestPooled = 128;

    private readonly LabelPool _labels = new();

    public string? Doubt { get; private set; }

    public StoredText WithOwnDoubt() => new(encoding, mayBeCut);

    /// <summary>The text up to any zero byte, without the spaces that pad it.</summary>
    public string Decode(ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf((byte)0);
        bytes = (end < 0 ? bytes : bytes[..end]).TrimEnd((byte)' ');
        if (encoding is not (null or UTF8Encoding))
            return encoding.GetString(bytes);

        Span<char> text = bytes.Length <= LongestPooled ? stackalloc char[bytes.Length] : new char[bytes.Length];
        OperationStatus status = Utf8.ToUtf16(
            bytes,
            text,
            out _,
            out int length,
            replaceInvalidSequences: false,
            isFinalBlock: !mayBeCut
        );
        if (status != OperationStatus.InvalidData)
            return length <= LongestPooled ? _labels.Get(text[..length]) : text[..length].ToString();

        string western = TextDecoder.Named("windows-1252").GetString(bytes);
        Doubt ??=
            $"Text that is not UTF-8 was read as Windows-1252, which gives {Wording.Quote(western)}. "
            + "If that is garbled, give Import-AreaData -Encoding.";
        return western;
    }
}
