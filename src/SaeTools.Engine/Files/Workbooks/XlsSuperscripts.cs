using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>
/// Finds the shared strings of an .xls workbook that have a superscript ([MS-XLS]: Font, SST and Continue).
/// </summary>
internal sealed class XlsSuperscripts
{
    private const int EndOfGlobals = 0x0A;
    private const int Encrypted = 0x2F;
    private const int Font = 0x31;
    private const int Continue = 0x3C;
    private const int SharedStrings = 0xFC;

    private readonly List<bool> _fontIsRaised = [];

    /// <summary>The record of shared strings and its continuations.</summary>
    private readonly Queue<ReadOnlyMemory<byte>> _records = [];
    private ReadOnlyMemory<byte> _rest;

    /// <summary>
    /// By plain text, which is all that the library gives of a cell. A text that also occurs without a superscript is
    /// left unreadable as a number, so that it is reported.
    /// </summary>
    public static Dictionary<string, string> Find(byte[] workbook)
    {
        var reader = new XlsSuperscripts();
        reader.ReadGlobals(workbook);
        return reader._fontIsRaised.Contains(true) && reader._records.Count > 0 ? reader.ReadStrings() : [];
    }

    private void ReadGlobals(ReadOnlyMemory<byte> stream)
    {
        const int HeadingBytes = 4;
        for (int previous = 0; stream.Length >= HeadingBytes; )
        {
            int type = ByteOrder.LittleEndian.Int16(stream.Span);
            int length = (ushort)ByteOrder.LittleEndian.Int16(stream.Span[2..]);
            if (type is EndOfGlobals or Encrypted || HeadingBytes + length > stream.Length)
                return;
            ReadOnlyMemory<byte> body = stream.Slice(HeadingBytes, length);
            previous = type == Continue ? previous : type;
            if (previous == SharedStrings)
                _records.Enqueue(body);
            if (type == Font)
                _fontIsRaised.Add(body.Span is [_, _, _, _, _, _, _, _, 1, ..]);
            // No font has the index 4.
            if (_fontIsRaised.Count == 4)
                _fontIsRaised.Add(false);
            stream = stream[(HeadingBytes + length)..];
        }
    }

    private Dictionary<string, string> ReadStrings()
    {
        Dictionary<string, string> marked = [];
        HashSet<string> plain = [];
        Unsigned(4);
        for (long left = Unsigned(4); left > 0 && (!_rest.IsEmpty || _records.Count > 0); left--)
        {
            (string text, string withMarks) = ReadString();
            if (text == withMarks)
                plain.Add(text);
            else
                marked[text] = withMarks;
        }
        foreach (
            string text in plain.Where(text => marked.ContainsKey(text) && CellMarks.WithoutNotes(marked[text]) != text)
        )
            marked[text] = $"{text} (or {CellMarks.WithoutNotes(marked[text])} with a note)";
        return marked;
    }

    /// <summary>
    /// A length, flags, the sizes of what follows the characters, the characters, the runs, phonetic data.
    /// </summary>
    private (string Text, string WithMarks) ReadString()
    {
        int length = (int)Unsigned(2);
        long flags = Unsigned(1);
        long runs = (flags & 8) != 0 ? Unsigned(2) : 0;
        long phoneticBytes = (flags & 4) != 0 ? Unsigned(4) : 0;
        string text = ReadCharacters(length, isWide: (flags & 1) != 0);

        var marked = new StringBuilder();
        int start = 0;
        bool isRaised = false;
        for (long run = 0; run <= runs; run++)
        {
            int end = run < runs ? (int)Math.Clamp(Unsigned(2), start, length) : length;
            marked.Append(isRaised && end > start ? CellMarks.Raised(text[start..end]) : text[start..end]);
            isRaised = run < runs && _fontIsRaised.ElementAtOrDefault((int)Unsigned(2));
            start = end;
        }
        for (long i = 0; i < phoneticBytes; i++)
            Unsigned(1);
        return (text, marked.ToString());
    }

    /// <summary>Characters that go on in a further record are preceded there by their width.</summary>
    private string ReadCharacters(int length, bool isWide)
    {
        char[] characters = new char[length];
        for (int i = 0; i < length; i++)
        {
            if (_rest.IsEmpty)
                isWide = (Unsigned(1) & 1) != 0;
            characters[i] = (char)Unsigned(isWide ? 2 : 1);
        }
        return new string(characters);
    }

    private long Unsigned(int size)
    {
        long value = 0;
        for (int i = 0; i < size; i++)
        {
            while (_rest.IsEmpty)
                _rest =
                    _records.Count > 0
                        ? _records.Dequeue()
                        : throw FileErrors.Damaged(".xls workbook", "its text ends early");
            value |= (long)_rest.Span[0] << (8 * i);
            _rest = _rest[1..];
        }
        return value;
    }
}
