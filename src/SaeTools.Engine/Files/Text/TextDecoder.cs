using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SaeTools.Engine.Files;

/// <summary>Finds a text file's encoding and gives its content as UTF-8.</summary>
public static class TextDecoder
{
    private const int SampledPairs = 2_048;
    private const byte DosEndOfFile = 0x1A;

    /// <summary>Control characters other than tab, line ends, form feed and DOS's end-of-file mark.</summary>
    private static readonly SearchValues<byte> Binary = SearchValues.Create([
        .. Enumerable.Range(0, DosEndOfFile).Where(code => code is < '\t' or > '\r').Select(code => (byte)code),
    ]);

    /// <summary>An encoding by PowerShell's name for it, by its IANA name or by its code page.</summary>
    public static Encoding Named(string name)
    {
        string known = name.ToUpperInvariant() switch
        {
            "UTF8" or "UTF8BOM" or "UTF8NOBOM" => "utf-8",
            "UTF16" => "utf-16",
            "UTF32" => "utf-32",
            "BIGENDIANUNICODE" => "utf-16BE",
            "BIGENDIANUTF32" => "utf-32BE",
            "ANSI" => $"{CultureInfo.CurrentCulture.TextInfo.ANSICodePage}",
            "OEM" => $"{CultureInfo.CurrentCulture.TextInfo.OEMCodePage}",
            _ => name,
        };
        try
        {
            return int.TryParse(known, out int page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(known) ?? Encoding.GetEncoding(known);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"{Wording.Quote(name)} is not an encoding. "
                    + "Give -Encoding a name such as utf8, unicode or windows-1250.",
                error
            );
        }
    }

    internal static Encoding EncodingOf(byte[] bytes, Encoding? given) => Detect(bytes, given).Encoding;

    internal static ReadOnlyMemory<byte> ToUtf8(byte[] bytes, Encoding? given, RunContext context)
    {
        (Encoding encoding, string? doubt) = Detect(bytes, given);
        context.Note($"Encoding: {encoding.WebName}.");
        ReadOnlyMemory<byte> text =
            encoding is UTF8Encoding && Utf8.IsValid(bytes) ? bytes : Transcode(bytes, encoding);
        while (text.Span.StartsWith(Encoding.UTF8.Preamble))
            text = text[Encoding.UTF8.Preamble.Length..];
        text = text.TrimEnd(DosEndOfFile);
        if (text.Span.ContainsAny(Binary))
            throw NotText(text.Span);
        if (doubt is not null)
            context.Warn(doubt);
        return text;
    }

    /// <summary>Binary files show themselves at once. Further down, a control character is a fault in a cell.</summary>
    private static SaeException NotText(ReadOnlySpan<byte> text)
    {
        int first = text.IndexOfAny(Binary);
        int line = 1 + Math.Max(text[..first].Count((byte)'\n'), text[..first].Count((byte)'\r'));
        string message =
            line == 1
                ? "The file is binary, not a table of text. Save it as CSV or .xlsx, or give its -Encoding."
                : $"Line {line} holds the binary character 0x{text[first]:X2}. Remove it, or save the file again.";
        return new SaeException(ErrorId.InvalidFile, message);
    }

    private static Encoding? FromMark(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static CodePage Detect(byte[] bytes, Encoding? given)
    {
        Encoding? known = FromMark(bytes) ?? given ?? UnmarkedUnicode(bytes);
        return known is null ? CodePage.Of(bytes) : new CodePage(known, Doubt: null);
    }

    private static Encoding? UnmarkedUnicode(ReadOnlySpan<byte> bytes)
    {
        // Tables are mostly digits and separators, whose other byte in UTF-16 is 0.
        int pairs = Math.Min(bytes.Length / 2, SampledPairs);
        int zerosFirst = 0;
        int zerosSecond = 0;
        for (int i = 0; i < pairs; i++)
        {
            zerosFirst += bytes[2 * i] == 0 ? 1 : 0;
            zerosSecond += bytes[2 * i + 1] == 0 ? 1 : 0;
        }
        if (Math.Abs(zerosFirst - zerosSecond) * 2 > pairs)
            return zerosSecond > zerosFirst ? Encoding.Unicode : Encoding.BigEndianUnicode;
        return Utf8.IsValid(bytes) ? Encoding.UTF8 : null;
    }

    private static byte[] Transcode(byte[] bytes, Encoding encoding)
    {
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        try
        {
            return Encoding.UTF8.GetBytes(strict.GetChars(bytes));
        }
        catch (DecoderFallbackException error)
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The text is not valid {encoding.WebName} near byte {error.Index}. "
                    + "Give the right -Encoding, or save the file again as UTF-8.",
                error
            );
        }
    }
}
