using System.Globalization;
using System.Text;

namespace SaeTools.Engine.Files;

/// <param name="Offset">Of its first byte in an observation.</param>
internal sealed record TransportField(byte[] Name, bool IsNumber, int Offset, int Width, string Format, byte[] Title);

/// <summary>
/// One data set of a SAS transport file, after SAS's technical papers TS-140 (version 5) and its sequel (versions 8 and
/// 9). The file is a run of cards of 80 bytes, and does not say how many observations it has.
/// </summary>
internal sealed class TransportMember
{
    private const int CardBytes = 80;
    private const string What = "a data set's header";

    private readonly BinaryInput _input;

    private TransportMember(BinaryInput input, RunContext context)
    {
        _input = input;
        byte[] memberCard = Heading("MEMB");
        bool hasLongNames = IsHeading(memberCard, "MEMBV8");
        Heading("DSC");
        Name = Encoding.Latin1.GetString(input.Bytes(2 * CardBytes, What), 8, hasLongNames ? 32 : 8).TrimEnd(' ', '\0');
        int count = FileErrors.ColumnCount(Digits(Heading("NAM").AsSpan(53, 5)));
        Fields = ReadFields(count, Digits(memberCard.AsSpan(74, 4)), hasLongNames);
        RecordBytes = Fields.Sum(field => field.Width);
        if (RecordBytes > Limits.RecordBytes)
            throw Limits.Exceeded("An observation", Limits.RecordBytes, "bytes", "Leave out long text variables.");

        // Long labels may stand between the variables and the observations.
        PassCardsBefore("OBS", context);
        Heading("OBS");
        DataStart = input.Position;
        PassCardsBefore("MEMB", context);
        RecordCount = CountRecords(dataEnd: input.Position, context);
    }

    public string Name { get; }

    public TransportField[] Fields { get; }

    public int RecordBytes { get; }

    public long DataStart { get; }

    public long RecordCount { get; }

    public static bool Starts(ReadOnlySpan<byte> bytes) => IsHeading(bytes, "LIB");

    public static List<TransportMember> ReadAll(BinaryInput input, RunContext context)
    {
        if (input.Length % CardBytes != 0)
            throw FileErrors.Damaged(TransportFile.Format, "its length is no multiple of 80, so it was cut or altered");
        input.Skip(3, CardBytes, "its header");
        List<TransportMember> members = [];
        do
        {
            members.Add(new TransportMember(input, context));
        } while (input.Left > 0);
        return members;
    }

    /// <summary>
    /// A variable's description: its type at 0, width at 4, name at 8, label at 16, format at 56 and long name at 88.
    /// </summary>
    private TransportField[] ReadFields(int count, int descriptionBytes, bool hasLongNames)
    {
        // VAX/VMS wrote 136.
        if (descriptionBytes is not (140 or 136))
            throw _input.Damaged("its variables' descriptions have an unknown size");
        int cards = (count * descriptionBytes + CardBytes - 1) / CardBytes;
        byte[] descriptions = _input.Bytes(cards * CardBytes, "its list of variables");
        var fields = new TransportField[count];
        int offset = 0;
        for (int i = 0; i < count; i++)
        {
            ReadOnlySpan<byte> description = descriptions.AsSpan(i * descriptionBytes, descriptionBytes);
            int type = ByteOrder.BigEndian.Int16(description);
            int width = ByteOrder.BigEndian.Int16(description[4..]);
            if ((type, width) is not ((1, >= 2 and <= 8) or (2, >= 1)))
                throw _input.Damaged($"variable {i + 1} has an impossible type or width");
            ReadOnlySpan<byte> longName = description.Slice(88, 32);
            ReadOnlySpan<byte> name = hasLongNames && longName[0] > ' ' ? longName : description.Slice(8, 8);
            string format = Encoding.Latin1.GetString(description.Slice(56, 8));
            fields[i] = new TransportField(
                name.ToArray(),
                IsNumber: type == 1,
                offset,
                width,
                format,
                description.Slice(16, 40).ToArray()
            );
            offset += width;
        }
        return fields;
    }

    /// <summary>Blanks or zeros fill the last card, and can pass for short observations.</summary>
    private long CountRecords(long dataEnd, RunContext context)
    {
        long dataBytes = dataEnd - DataStart;
        if (dataBytes == 0 || RecordBytes == 0)
            return 0;
        _input.MoveTo(dataEnd - CardBytes, What);
        ReadOnlySpan<byte> lastCard = _input.Bytes(CardBytes, What);

        // The number 0 is all zeros too. Where only numbers fill the cards exactly, zeros are data.
        bool areAllNumbers = Array.TrueForAll(Fields, field => field.IsNumber);
        bool isZeroPadded = lastCard[^1] == 0 && !(areAllNumbers && dataBytes % RecordBytes == 0);
        byte filler = isZeroPadded ? (byte)0 : (byte)' ';
        int padding = Math.Min(CardBytes - 1, CardBytes - lastCard.TrimEnd(filler).Length);
        long count = (dataBytes - padding + RecordBytes - 1) / RecordBytes;
        if (count * RecordBytes > dataBytes)
            throw _input.Damaged("it ends within an observation");
        if (isZeroPadded && areAllNumbers && dataBytes / RecordBytes > count)
            context.Warn(
                $"The zeros after observation {count} were taken for padding. If the data set ends with observations "
                    + "that are 0 in every variable, they are lost: export it as CSV."
            );
        return count;
    }

    /// <summary>Stops before that heading, or at the end of the file.</summary>
    private void PassCardsBefore(string kind, RunContext context)
    {
        byte[] card = new byte[CardBytes];
        while (_input.Left > 0)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            _input.Fill(card, What);
            if (IsHeading(card, kind))
            {
                _input.MoveTo(_input.Position - CardBytes, What);
                return;
            }
        }
    }

    private byte[] Heading(string kind)
    {
        byte[] card = _input.Bytes(CardBytes, What);
        return IsHeading(card, kind) ? card : throw _input.Damaged($"{What} is incomplete");
    }

    /// <param name="kind">The start of the heading's name, which differs between the versions after that.</param>
    private static bool IsHeading(ReadOnlySpan<byte> card, string kind) =>
        card.Length >= CardBytes
        && card.StartsWith("HEADER RECORD*******"u8)
        && Ascii.Equals(card.Slice(20, kind.Length), kind)
        && card[28..].StartsWith("HEADER RECORD!!!!!!!"u8);

    private int Digits(ReadOnlySpan<byte> text) =>
        int.TryParse(text, NumberStyles.AllowLeadingWhite, CultureInfo.InvariantCulture, out int number)
            ? number
            : throw _input.Damaged($"{What} lacks a count");
}
