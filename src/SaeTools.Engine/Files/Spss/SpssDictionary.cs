using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>A variable record. Its text stays undecoded, since the file names its encoding later.</summary>
/// <param name="Width">In bytes; 0 for a number.</param>
/// <param name="Slot">Its first unit of 8 bytes in a case, from 0.</param>
/// <param name="HasRange">Whether the first two missing values are the ends of a range.</param>
internal sealed record SpssField(string ShortName, int Width, int Slot, int Format, byte[][] Missing, bool HasRange)
{
    public byte[] Title { get; init; } = [];
}

/// <summary>A value label record, with the slots of the variables that it serves.</summary>
internal sealed record SpssLabels(List<(byte[] Value, byte[] Label)> Entries, int[] Slots);

internal enum SpssCompression
{
    None,
    Bytecode,
    Zlib,
}

/// <summary>The subtypes of extension records that bear on the data.</summary>
internal enum SpssExtension
{
    MachineIntegers = 3,
    MachineFloats = 4,
    LongNames = 13,
    VeryLongStrings = 14,
    Encoding = 20,
    LongStringLabels = 21,
    LongStringMissing = 22,
}

/// <summary>
/// The records that precede the cases of a .sav file, after "System File Format" in PSPP's developers' guide.
/// </summary>
internal sealed class SpssDictionary
{
    public const int SlotBytes = 8;

    private const string What = "its dictionary";
    private const int LongestSegment = 255;

    private readonly BinaryInput _input;

    public SpssDictionary(BinaryInput input)
    {
        _input = input;
        ReadHeader();
        const int LastRecord = 999;
        for (int type; (type = input.Int32(What)) != LastRecord; )
            ReadRecord(type);
        input.Skip(1, sizeof(int), What);
        DataStart = input.Position;
        if (EndOfFields != Slots)
            throw input.Damaged("the width of its last string does not match its records");
    }

    public SpssCompression Compression { get; private set; }

    /// <summary>Null if the writer did not know.</summary>
    public long? CaseCount { get; private set; }

    /// <summary>A small whole number is stored as one byte: itself plus this.</summary>
    public double Bias { get; private set; }

    /// <summary>The length of a case, in units of 8 bytes.</summary>
    public int Slots { get; private set; }

    public List<SpssField> Fields { get; } = [];

    public List<SpssLabels> Labels { get; } = [];

    public Dictionary<SpssExtension, byte[]> Extensions { get; } = [];

    public long DataStart { get; }

    /// <summary>The slot after those of the fields read so far.</summary>
    private int EndOfFields => Fields.Count == 0 ? 0 : Fields[^1].Slot + SlotsOf(Fields[^1].Width);

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith("$FL2"u8) || bytes.StartsWith("$FL3"u8);

    private static int SlotsOf(int width) => Math.Max(1, (width + SlotBytes - 1) / SlotBytes);

    private void ReadHeader()
    {
        const int HeaderBytes = 176;
        const int LayoutAt = 64;
        const int CompressionAt = 72;
        const int CaseCountAt = 80;
        const int BiasAt = 84;
        byte[] header = _input.Bytes(HeaderBytes, "its header");
        // The layout code is 2 or 3, and shows the byte order.
        _input.Order = new ByteOrder(IsBigEndian: header[LayoutAt] == 0);
        if (_input.Order.Int32(header.AsSpan(LayoutAt)) is not (2 or 3))
            throw _input.Damaged("its header has an unknown layout");
        Compression = (SpssCompression)_input.Order.Int32(header.AsSpan(CompressionAt));
        if (!Enum.IsDefined(Compression))
            throw _input.Damaged("its header names an unknown compression");
        int cases = _input.Order.Int32(header.AsSpan(CaseCountAt));
        CaseCount = cases > 0 ? cases : null;
        Bias = _input.Order.Double(header.AsSpan(BiasAt));
    }

    private void ReadRecord(int type)
    {
        const int DocumentLineBytes = 80;
        switch (type)
        {
            case 2:
                ReadVariable();
                break;
            case 3:
                ReadLabels();
                break;
            case 6:
                _input.Skip(_input.Int32(What), DocumentLineBytes, "its notes");
                break;
            case 7:
                ReadExtension();
                break;
            default:
                throw _input.Damaged($"it has a record of the unknown type {type}");
        }
    }

    /// <summary>A string has one more record, of width −1, for each further slot that it fills.</summary>
    private void ReadVariable()
    {
        int width = _input.Int32(What);
        bool hasLabel = _input.Int32(What) != 0;
        int missingCode = _input.Int32(What);
        int printFormat = _input.Int32(What);
        _input.Skip(1, sizeof(int), What);
        string name = Encoding.Latin1.GetString(_input.Bytes(SlotBytes, What)).TrimEnd(' ', '\0');
        byte[] title = hasLabel ? _input.Bytes(_input.Unsigned(sizeof(int), What), "a variable's label") : [];
        // The label is padded to a multiple of 4 bytes.
        _input.Skip(-title.Length & 3, 1, "a variable's label");
        if (width is < -1 or > LongestSegment || missingCode is < -3 or -1 or > 3)
            throw _input.Damaged($"variable {Wording.Quote(name)} has an impossible width or missing values");
        byte[][] missing = [.. _input.Bytes(Math.Abs(missingCode) * SlotBytes, What).Chunk(SlotBytes)];

        if (width >= 0 ? Slots != EndOfFields : Slots >= EndOfFields)
            throw _input.Damaged("the width of a string does not match its records");
        if (width >= 0)
            Fields.Add(
                new SpssField(name, width, Slots, (printFormat >> 16) & 0xFF, missing, missingCode < 0)
                {
                    Title = title,
                }
            );
        Slots++;
        if ((long)Slots * SlotBytes > Limits.RecordBytes)
            throw Limits.Exceeded("A case", Limits.RecordBytes, "bytes", "Leave out variables that you do not need.");
    }

    private void ReadLabels()
    {
        const string Part = "its value labels";
        const int VariablesRecord = 4;
        int count = _input.Int32(Part);
        _input.Require(count, 2 * SlotBytes, Part);
        List<(byte[], byte[])> entries = [];
        for (int i = 0; i < count; i++)
        {
            byte[] value = _input.Bytes(SlotBytes, Part);
            int length = (int)_input.Unsigned(1, Part);
            // The length's byte and the label together are padded to whole slots.
            byte[] padded = _input.Bytes(SlotsOf(length + 1) * SlotBytes - 1, Part);
            entries.Add((value, padded[..length]));
        }
        if (_input.Int32(Part) != VariablesRecord)
            throw _input.Damaged("a set of value labels names no variables");
        int variables = _input.Int32(Part);
        _input.Require(variables, sizeof(int), Part);
        Labels.Add(new SpssLabels(entries, [.. Enumerable.Range(0, variables).Select(_ => _input.Int32(Part) - 1)]));
    }

    private void ReadExtension()
    {
        var subtype = (SpssExtension)_input.Int32(What);
        int size = _input.Int32(What);
        int count = _input.Int32(What);
        _input.Require(count, size, What);
        if (Enum.IsDefined(subtype))
            Extensions[subtype] =
            [
                .. Extensions.GetValueOrDefault(subtype, []),
                .. _input.Bytes((long)count * size, What),
            ];
        else
            _input.Skip(count, size, What);
    }
}
