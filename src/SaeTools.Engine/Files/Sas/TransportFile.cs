using System.Text.RegularExpressions;

namespace SaeTools.Engine.Files;

/// <summary>Reads one data set of a SAS transport file, .xpt.</summary>
internal sealed partial class TransportFile : ITypedFile
{
    public const string Format = "SAS transport file";

    private readonly FileContent _content;
    private readonly TransportMember _member;
    private readonly StoredText _text;

    public TransportFile(FileContent content, ImportOptions options, RunContext context)
    {
        using var input = new BinaryInput(content, Format);
        List<TransportMember> members = TransportMember.ReadAll(input, context);
        _content = content;
        TableCount = members.Count;
        _member = members[FileErrors.Choose(Format, [.. members.Select(member => member.Name)], options.Table)];
        _text = new StoredText(options.Encoding);
        StoredText unshown = _text.WithOwnDoubt();
        Variables =
        [
            .. _member.Fields.Select(field => new FileVariable(_text.Decode(field.Name))
            {
                Title = unshown.Decode(field.Title),
                AsDate = DateWriter(field.Format.TrimEnd(' ', '\0')),
            }),
        ];
        context.Note($"Format: SAS transport. Data set: {Wording.Quote(_member.Name)}.");
    }

    public IReadOnlyList<FileVariable> Variables { get; }

    public int TableCount { get; }

    public long? RecordCount => _member.RecordCount;

    public string? Doubt => _text.Doubt;

    public IRecordCursor Open(int[] variables, RunContext context)
    {
        var input = new BinaryInput(_content, Format);
        input.MoveTo(_member.DataStart, "its observations");
        return new Cursor(this, input);
    }

    /// <summary>
    /// IBM's hexadecimal floating point: a sign bit, a 7-bit exponent, then a fraction of up to 7 bytes, for
    /// ± fraction × 16^(exponent − 64). A missing value is '.', '_' or a letter, followed by zeros.
    /// </summary>
    internal static double Number(ReadOnlySpan<byte> bytes)
    {
        long digits = ByteOrder.BigEndian.Unsigned(bytes[1..]);
        if (digits == 0)
            return (char)bytes[0] is '.' or '_' or (>= 'A' and <= 'Z') ? double.NaN : 0;
        double fraction = Math.ScaleB(digits, -8 * (bytes.Length - 1));
        int exponent = bytes[0] & 0x7F;
        double size = Math.ScaleB(fraction, 4 * (exponent - 64));
        return bytes[0] < 0x80 ? size : -size;
    }

    /// <summary>Dates count days and moments count seconds, both from 1960. Times of day stay seconds.</summary>
    private static Func<double, string?>? DateWriter(string format)
    {
        if (MomentFormat().IsMatch(format))
            return seconds => DateText.After(DateText.Epoch1960, seconds);
        if (DateFormat().IsMatch(format))
            return days => DateText.After(DateText.Epoch1960, Math.Floor(days) * DateText.SecondsPerDay);
        return null;
    }

    [GeneratedRegex(
        @"^(DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|NLDATM[A-Z]*|[A-Z]{3}DFDT"
            + @"|(E|B|IS)8601(D[TNZX]|LX))[\d.]*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MomentFormat();

    [GeneratedRegex(
        @"^(DATE|(YYMMDD|MMDDYY|DDMMYY|YYMM|MMYY|YYQR?)[BCDNPS]?|MONYY|YYMON|JULIAN|JULDAY|NLDATE[A-Z]*"
            + "|YEAR|QTRR?|MONTH|MONNAME|DAY|DOWNAME|WEEKDAY|(YY)?WEEK[UVW]|H(EB)?DATE|MINGUO|NENGO"
            + @"|[A-Z]{3}DF(D[DEN]|DWN|M[NY]|W[DK]X)|(WEEK|WORD)DAT[EX]|(E|B|IS)8601DA)[\d.]*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DateFormat();

    private sealed class Cursor(TransportFile file, BinaryInput input) : IRecordCursor
    {
        private readonly byte[] _record = new byte[file.RecordCount > 0 ? file._member.RecordBytes : 0];
        private long _read;

        public double Fraction => input.Fraction;

        public bool MoveNext()
        {
            if (_read == file._member.RecordCount)
                return false;
            input.Fill(_record, "its observations");
            _read++;
            return true;
        }

        public void Copy(int variable, VariableColumn target)
        {
            TransportField field = file._member.Fields[variable];
            ReadOnlySpan<byte> bytes = _record.AsSpan(field.Offset, field.Width);
            if (field.IsNumber)
                target.Add(Number(bytes));
            else
                target.Add(file._text.Decode(bytes));
        }

        public void Dispose() => input.Dispose();
    }
}
