using System.Buffers;
using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace SaeTools.Engine.Files;

/// <summary>
/// The code page of text that is not Unicode. Nothing in a file names it, so it is told from the letters.
/// </summary>
/// <param name="Doubt">A warning that shows a cell as it was read; null if the reading is safe.</param>
internal sealed record CodePage(Encoding Encoding, string? Doubt)
{
    /// <summary>UTF.Unknown's confidence from which it was right on lists of place names in the pages below.</summary>
    private const double Sure = 0.65;

    /// <summary>It can be as confident of one or two Western names, and wrong.</summary>
    private const int FewestLetters = 8;

    /// <summary>Western names have a few runs too, as in Conceição.</summary>
    private const double OddShare = 0.2;

    private const int SampleBytes = 1 << 16;

    private static readonly string[] OtherScripts =
    [
        "windows-1251",
        "koi8-r",
        "ibm866",
        "windows-1253",
        "iso-8859-7",
        "gb18030",
        "big5",
        "shift-jis",
        "euc-jp",
        "euc-kr",
        "cp949",
    ];

    /// <summary>
    /// Central European and Turkish. Its other Latin pages are left out: it also names them for Western text.
    /// </summary>
    private static readonly string[] LatinScripts = ["windows-1250", "iso-8859-2", "iso-8859-9"];

    private static readonly SearchValues<byte> CellStarts = SearchValues.Create(",;|\t\r\n"u8);

    /// <summary>Without the bar, which may be the second byte of a Chinese or Japanese letter.</summary>
    private static readonly SearchValues<byte> CellEnds = SearchValues.Create(",;\t\r\n"u8);

    /// <summary>The apostrophe, the no-break space and the ² of Windows-1252.</summary>
    private static ReadOnlySpan<byte> SignsAfterLetters => [0x92, 0xA0, 0xB2];

    /// <summary>Ð, Ý and Þ in both cases, which are common letters in Baltic, Turkish and Romanian pages.</summary>
    private static ReadOnlySpan<byte> IcelandicLetters => [0xD0, 0xDD, 0xDE, 0xF0, 0xFD, 0xFE];

    public static CodePage Of(ReadOnlySpan<byte> bytes)
    {
        List<byte[]> cells = CellsBeyondAscii(bytes);
        byte[] sample = [.. cells.SelectMany(cell => cell.Append((byte)' '))];
        int letters = sample.Count(letter => letter >= 0x80);
        bool looksWestern = cells.Sum(cell => OddLetters(cell)) <= OddShare * letters;
        byte[] shown = cells.Find(cell => OddLetters(cell) > 0) ?? cells[0];

        DetectionDetail? best = CharsetDetector.DetectFromBytes(sample).Detected;
        bool isLatin = LatinScripts.Contains(best?.EncodingName);
        bool isKnown = isLatin || OtherScripts.Contains(best?.EncodingName);

        // A file that is partly UTF-8 has no right code page. Other scripts form valid UTF-8 by chance.
        bool isMixed = isLatin && cells.Exists(cell => Utf8.IsValid(cell));
        if (isKnown && best!.Confidence >= Sure && letters >= FewestLetters && !isMixed)
        {
            Encoding detected = TextDecoder.Named(best.EncodingName);

            // Czech č is French è, so a reading that would also pass as Western is shown.
            if (Fits(detected, bytes))
                return new CodePage(detected, looksWestern ? Shown(detected, shown) : null);
        }
        Encoding western = TextDecoder.Named("windows-1252");
        return new CodePage(western, looksWestern && !isKnown ? null : Shown(western, shown));
    }

    /// <summary>The distinct cells that say anything of the code page: digits and repeats would drown them.</summary>
    private static List<byte[]> CellsBeyondAscii(ReadOnlySpan<byte> bytes)
    {
        List<byte[]> cells = [];
        HashSet<string> seen = [];
        int size = 0;
        while (size < SampleBytes)
        {
            int high = bytes.IndexOfAnyExceptInRange((byte)0, (byte)0x7F);
            if (high < 0)
                break;
            int start = bytes[..high].LastIndexOfAny(CellStarts) + 1;
            int length = bytes[high..].IndexOfAny(CellEnds);
            int end = length < 0 ? bytes.Length : high + length;
            ReadOnlySpan<byte> cell = bytes[start..end].Trim((byte)'"');
            if (seen.Add(Encoding.Latin1.GetString(cell)))
                cells.Add(cell.ToArray());
            size += cell.Length;
            bytes = bytes[end..];
        }
        return cells;
    }

    /// <summary>
    /// Western text has an accented letter here and there. Other text has runs of them, or signs inside words.
    /// </summary>
    private static int OddLetters(ReadOnlySpan<byte> cell)
    {
        int odd = 0;
        for (int i = 1; i < cell.Length; i++)
        {
            bool isSign = cell[i] is >= 0x80 and < 0xC0 && !SignsAfterLetters.Contains(cell[i]);
            bool isRun = cell[i] >= 0x80 && cell[i - 1] >= 0x80;
            bool isSignInWord = isSign && char.IsAsciiLetter((char)cell[i - 1]);
            if (isRun || isSignInWord || IcelandicLetters.Contains(cell[i]))
                odd++;
        }
        return odd;
    }

    private static bool Fits(Encoding encoding, ReadOnlySpan<byte> bytes)
    {
        var marking = (Encoding)encoding.Clone();
        marking.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
        return !marking.GetString(bytes).Contains('\uFFFD', StringComparison.Ordinal);
    }

    private static string Shown(Encoding encoding, byte[] cell) =>
        $"The file is not UTF-8 and was read as {encoding.WebName}, "
        + $"which gives {Wording.Quote(encoding.GetString(cell))}. If that is garbled, give -Encoding.";
}
