using System.Globalization;
using System.Text;

namespace SaeTools.Engine.Files;

internal enum StataType
{
    Byte,
    Int,
    Long,
    Float,
    Double,
    Text,

    /// <summary>A strL: the record holds a reference to text that is stored after the data.</summary>
    LongText,

    /// <summary>A view of another frame's variable, without data here.</summary>
    Alias,
}

/// <param name="Offset">Of its first byte in a record.</param>
internal sealed record StataField(
    StataType Type,
    int Offset,
    int Width,
    byte[] Name,
    string Format,
    string LabelSet,
    byte[] Title
);

/// <summary>
/// All that precedes the data of a .dta file, after Stata's "help dta". Releases 110 to 115 are sections of fixed size;
/// from 117 on the same sections stand between tags.
/// </summary>
internal sealed class StataHeader
{
    private const string Opening = "<stata_dta><header><release>";
    private const string What = "its header";

    private readonly BinaryInput _input;
    private int _variables;

    public StataHeader(BinaryInput input)
    {
        _input = input;
        if (input.TryPass(Opening))
            ReadTaggedStart();
        else
            ReadFixedStart();
        input.Require(_variables, NameBytes, "its list of variables");
        Fields = ReadFields();
        SkipCharacteristics();
        Tag("<data>");
        RecordBytes = Fields.Sum(field => field.Width);
        DataStart = input.Position;
        if (RecordBytes == 0 && RecordCount != 0)
            throw input.Damaged("it claims records without variables");
        input.Skip(RecordCount, RecordBytes, $"its {Wording.Number(RecordCount)} records");
        Tag("</data>");
    }

    public int Release { get; private set; }

    public bool IsTagged => Release >= 117;

    /// <summary>From release 118 on, text is UTF-8 and its fields are four times as wide.</summary>
    public bool IsUnicode => Release >= 118;

    /// <summary>The releases for more than 32,767 variables.</summary>
    public bool IsWide => Release is 119 or 121;

    public int NameBytes => IsUnicode ? 129 : 33;

    public StataField[] Fields { get; }

    public long RecordCount { get; private set; }

    public int RecordBytes { get; }

    public long DataStart { get; }

    /// <summary>
    /// The old layout has no signature but its release, its byte order (1 or 2) and its file type (1).
    /// </summary>
    public static bool Starts(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("<stata_dta>"u8) || bytes is [>= 102 and <= 115, 1 or 2, 1, ..];

    /// <summary>Bytes up to the first zero, for comparing names whatever their encoding.</summary>
    public static string Key(byte[] bytes) => Encoding.Latin1.GetString(bytes).Split('\0')[0];

    private void ReadTaggedStart()
    {
        string release = Key(_input.Bytes(3, What));
        Release = int.TryParse(release, CultureInfo.InvariantCulture, out int number) ? number : 0;
        if (Release is < 117 or > 121)
            throw Unread(release);
        _input.Pass("</release><byteorder>");
        _input.Order = new ByteOrder(IsBigEndian: _input.TryPass("MSF"));
        _input.Pass(_input.Order.IsBigEndian ? "</byteorder><K>" : "LSF</byteorder><K>");
        _variables = FileErrors.ColumnCount(_input.Unsigned(IsWide ? 4 : 2, What));
        _input.Pass("</K><N>");
        RecordCount = _input.Unsigned(IsUnicode ? 8 : 4, What);
        _input.Pass("</N><label>");
        _input.Skip(_input.Unsigned(IsUnicode ? 2 : 1, What), 1, What);
        _input.Pass("</label><timestamp>");
        _input.Skip(_input.Unsigned(1, What), 1, What);
        _input.Pass("</timestamp></header>");
        // The map of the sections is not needed, as they are read in order.
        SkipSection("map", count: 14, sizeof(long));
    }

    private void ReadFixedStart()
    {
        const int LabelBytes = 81;
        const int TimestampBytes = 18;
        byte[] start = _input.Bytes(4, What);
        Release = start[0];
        if (Release < 110)
            throw Unread($"{Release}");
        _input.Order = new ByteOrder(IsBigEndian: start[1] == 1);
        _variables = FileErrors.ColumnCount(_input.Unsigned(2, What));
        RecordCount = _input.Unsigned(4, What);
        _input.Skip(LabelBytes + TimestampBytes, 1, What);
    }

    private StataField[] ReadFields()
    {
        int formatBytes = Release switch
        {
            <= 113 => 12,
            <= 117 => 49,
            _ => 57,
        };
        byte[][] codes = ReadSection("variable_types", IsTagged ? 2 : 1);
        byte[][] names = ReadSection("varnames", NameBytes);
        SkipSection("sortlist", _variables + 1, IsWide ? 4 : 2);
        byte[][] formats = ReadSection("formats", formatBytes);
        byte[][] labelSets = ReadSection("value_label_names", NameBytes);
        byte[][] titles = ReadSection("variable_labels", IsUnicode ? 321 : 81);

        List<StataField> fields = [];
        int offset = 0;
        for (int i = 0; i < _variables; i++)
        {
            (StataType type, int width) = TypeOf(
                Release == 110 ? LaterCode(codes[i][0]) : (int)_input.Order.Unsigned(codes[i])
            );
            if (type != StataType.Alias)
                fields.Add(
                    new StataField(type, offset, width, names[i], Key(formats[i]), Key(labelSets[i]), titles[i])
                );
            offset += width;
        }
        return [.. fields];
    }

    private (StataType Type, int Width) TypeOf(int code) =>
        (IsTagged, code) switch
        {
            (false, >= 1 and <= 244) or (true, >= 1 and <= 2045) => (StataType.Text, code),
            (false, 251) or (true, 65530) => (StataType.Byte, 1),
            (false, 252) or (true, 65529) => (StataType.Int, 2),
            (false, 253) or (true, 65528) => (StataType.Long, 4),
            (false, 254) or (true, 65527) => (StataType.Float, 4),
            (false, 255) or (true, 65526) => (StataType.Double, 8),
            (true, 32768) => (StataType.LongText, 8),
            (true, 65525) => (StataType.Alias, 0),
            _ => throw _input.Damaged($"a variable has the unknown type {code}"),
        };

    /// <summary>Release 110 has letters for the numeric types, and 127 plus the width for text.</summary>
    private static int LaterCode(byte code) =>
        "bilfd".IndexOf((char)code, StringComparison.Ordinal) is >= 0 and int index ? 251 + index : code - 127;

    private void SkipCharacteristics()
    {
        const string Notes = "its notes";
        if (IsTagged)
        {
            _input.Pass("<characteristics>");
            while (_input.TryPass("<ch>"))
            {
                _input.Skip(_input.Int32(Notes), 1, Notes);
                _input.Pass("</ch>");
            }
            _input.Pass("</characteristics>");
            return;
        }
        // Each has a kind and a length. The list ends with kind 0.
        long kind;
        do
        {
            kind = _input.Unsigned(1, Notes);
            _input.Skip(_input.Int32(Notes), 1, Notes);
        } while (kind != 0);
    }

    /// <summary>One item for each variable.</summary>
    private byte[][] ReadSection(string tag, int size)
    {
        Tag($"<{tag}>");
        byte[][] items = [.. _input.Bytes((long)_variables * size, What).Chunk(size)];
        Tag($"</{tag}>");
        return items;
    }

    private void SkipSection(string tag, int count, int size)
    {
        Tag($"<{tag}>");
        _input.Skip(count, size, What);
        Tag($"</{tag}>");
    }

    private void Tag(string tag)
    {
        if (IsTagged)
            _input.Pass(tag);
    }

    private static SaeException Unread(string release) =>
        new(
            ErrorId.InvalidFile,
            $"The Stata file has format {Wording.Quote(release)}; formats 110 to 121 are read. "
                + "Save it from Stata with 'saveold, version(14)', or as CSV with 'export delimited'."
        );
}
