using System.Text;
using System.Text.Unicode;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>The properties of a shapefile's features, from its .dbf. Each stays text, as a table's key does.</summary>
internal sealed class DbaseTable
{
    private const string Format = "shapefile's .dbf";
    private const int DescriptorBytes = 32;
    private const byte EndOfFields = 0x0D;

    /// <summary>By the header's language driver. 0x57 is left out: it means the writer's own page.</summary>
    private static readonly Dictionary<int, int> CodePages = new()
    {
        [0x01] = 437,
        [0x02] = 850,
        [0x03] = 1252,
        [0x13] = 932,
        [0x26] = 866,
        [0x4D] = 936,
        [0x4E] = 949,
        [0x4F] = 950,
        [0x50] = 874,
        [0x58] = 1252,
        [0x59] = 1252,
        [0x64] = 852,
        [0x65] = 866,
        [0x6A] = 737,
        [0x6B] = 857,
        [0x78] = 950,
        [0x79] = 949,
        [0x7A] = 936,
        [0x7B] = 932,
        [0x7C] = 874,
        [0x7D] = 1255,
        [0x7E] = 1256,
        [0xC8] = 1250,
        [0xC9] = 1251,
        [0xCA] = 1254,
        [0xCB] = 1253,
        [0xCC] = 1257,
    };

    private readonly byte[] _bytes;
    private readonly int _dataStart;
    private readonly int _recordBytes;
    private readonly List<Field> _fields = [];
    private readonly StoredText _text;
    private readonly string[] _names;

    /// <param name="cpg">The file that names the encoding; null if there is none.</param>
    public DbaseTable(byte[] bytes, byte[]? cpg, RunContext context)
    {
        const string What = "its header";
        const int LanguageDriverAt = 29;
        _bytes = bytes;
        using var input = new BinaryInput(FileContent.Of(bytes), Format);
        input.Skip(1, sizeof(int), What);
        long count = input.Unsigned(sizeof(int), What);
        _dataStart = (int)input.Unsigned(sizeof(short), What);
        _recordBytes = (int)input.Unsigned(sizeof(short), What);
        input.MoveTo(DescriptorBytes, What);
        ReadFields(input);
        input.MoveTo(_dataStart, "its records");
        input.Require(count, _recordBytes, "its records");
        if (count * Math.Max(1, _fields.Count) > Limits.Cells)
            throw Limits.Exceeded("The map", Limits.Cells, "properties", "Leave out those that you do not need.");
        Count = (int)count;

        _text = new StoredText(EncodingOf(NamedIn(cpg), bytes[LanguageDriverAt], context), mayBeCut: true);
        _names = [.. _fields.Select(field => _text.Decode(field.Name))];
    }

    public int Count { get; }

    public bool IsDeleted(int record) => _bytes[_dataStart + record * _recordBytes] == '*';

    public Dictionary<string, string> Properties(int record)
    {
        Dictionary<string, string> properties = new(_fields.Count);
        for (int i = 0; i < _fields.Count; i++)
        {
            string text = _text.Decode(Cell(record, _fields[i])).Trim();
            if ((_fields[i].IsNumber ? MapText.OfNumber(text) : text) is { Length: > 0 } value)
                properties[_names[i]] = value;
        }
        return properties;
    }

    /// <summary>A field's description: its name, its type at 11, and its width at 16.</summary>
    private void ReadFields(BinaryInput input)
    {
        // A record starts with the mark of deletion.
        int offset = 1;
        while (input.Position + DescriptorBytes <= _dataStart)
        {
            byte[] description = input.Bytes(DescriptorBytes, "its list of fields");
            if (description[0] == EndOfFields)
                break;
            _fields.Add(new Field(description[..11], (char)description[11] is 'N' or 'F', offset, description[16]));
            offset += description[16];
        }
        if (offset > _recordBytes)
            throw input.Damaged("its fields are wider than its records");
    }

    private ReadOnlySpan<byte> Cell(int record, Field field) =>
        _bytes.AsSpan(_dataStart + record * _recordBytes + field.Offset, field.Width);

    /// <summary>Files misname their encoding, but text in a code page is hardly ever valid UTF-8.</summary>
    private Encoding EncodingOf(Encoding? named, int languageDriver, RunContext context)
    {
        List<byte> sample = [];
        bool isUtf8 = true;
        for (int record = 0; record < Count; record++)
        {
            foreach (Field field in _fields)
            {
                ReadOnlySpan<byte> cell = Cell(record, field).TrimEnd(" \0"u8);
                if (Ascii.IsValid(cell))
                    continue;
                sample.AddRange([.. cell, (byte)'\n']);
                isUtf8 &= IsUtf8(cell, mayBeCut: cell.Length == field.Width);
            }
        }
        // Text that is all ASCII but for last letters, as José is, only looks like UTF-8 that was cut.
        if (sample.Count == 0 || (isUtf8 && sample.Exists(sign => sign is >= 0x80 and < 0xC0)))
            return Encoding.UTF8;
        if (named is not (null or UTF8Encoding))
            return named;
        if (CodePages.TryGetValue(languageDriver, out int page))
            return TextDecoder.Named($"{page}");
        CodePage detected = CodePage.Of([.. sample]);
        if (detected.Doubt is { } doubt)
            MapText.Warn(doubt, "write the encoding's name in a .cpg file beside the .shp", context);
        return detected.Encoding;
    }

    private static bool IsUtf8(ReadOnlySpan<byte> cell, bool mayBeCut)
    {
        Span<char> text = stackalloc char[cell.Length];
        return Utf8.ToUtf16(cell, text, out _, out _, replaceInvalidSequences: false, isFinalBlock: !mayBeCut)
            != System.Buffers.OperationStatus.InvalidData;
    }

    /// <summary>A .cpg says UTF-8, 1252, ANSI 1251 or 88591. A name such as "System" says nothing.</summary>
    private static Encoding? NamedIn(byte[]? cpg)
    {
        string[] words = Encoding
            .UTF8.GetString(cpg ?? [])
            .Split([' ', '\t', '\r', '\n', '\uFEFF'], StringSplitOptions.RemoveEmptyEntries);
        if (words is not [.., string name] || name.ToUpperInvariant() is "ANSI" or "OEM")
            return null;
        try
        {
            bool isIso = name.StartsWith("8859", StringComparison.Ordinal);
            return TextDecoder.Named(isIso ? $"iso-8859-{name[4..].TrimStart('-')}" : name);
        }
        catch (SaeException)
        {
            return null;
        }
    }

    private sealed record Field(byte[] Name, bool IsNumber, int Offset, int Width);
}
