namespace SaeTools.Engine.Files;

/// <summary>Reads a Stata .dta file.</summary>
internal sealed class StataFile : ITypedFile
{
    private const string Format = "Stata file";

    // From these on, values are missing: . and .a to .z.
    private static readonly float FirstMissingFloat = MathF.ScaleB(1, 127);
    private static readonly double FirstMissingDouble = Math.ScaleB(1, 1023);

    private readonly FileContent _content;
    private readonly StataHeader _header;
    private readonly ByteOrder _order;
    private readonly StoredText _text;
    private readonly long _trailerStart;

    /// <summary>
    /// Of the 8 bytes that refer to a long string, so many give the variable and the rest the record.
    /// </summary>
    private readonly int _variableBytes;

    public StataFile(FileContent content, ImportOptions options, RunContext context)
    {
        using var input = new BinaryInput(content, Format);
        _content = content;
        _header = new StataHeader(input);
        _order = input.Order;
        _text = new StoredText(options.Encoding);
        _trailerStart = input.Position;
        context.Note($"Format: Stata {_header.Release}.");

        (long, long)? firstText = StataTrailer.ReadLongTexts(input, _header, _text, kept: null);
        _variableBytes = VariableBytes(firstText);

        // Labels that are not shown raise no doubt about the encoding.
        StoredText unshown = _text.WithOwnDoubt();
        Dictionary<string, IReadOnlyDictionary<object, string>> labelSets = [];
        foreach ((string name, byte[] table) in StataTrailer.ReadLabelSets(input, _header))
        {
            if (name != "")
                labelSets[name] = StataTrailer.DecodeLabels(table, input, options.ValueLabel ? _text : unshown);
        }
        Variables =
        [
            .. _header.Fields.Select(field => new FileVariable(_text.Decode(field.Name))
            {
                Title = unshown.Decode(field.Title),
                AsDate = DateWriter(field.Format),
                Labels = labelSets.GetValueOrDefault(field.LabelSet),
            }),
        ];
    }

    public IReadOnlyList<FileVariable> Variables { get; }

    public long? RecordCount => _header.RecordCount;

    public string? Doubt => _text.Doubt;

    public IRecordCursor Open(int[] variables, RunContext context)
    {
        Dictionary<(long, long), string> longTexts = [];
        if (variables.Any(variable => _header.Fields[variable].Type == StataType.LongText))
        {
            using BinaryInput input = InputAt(_trailerStart);
            StataTrailer.ReadLongTexts(input, _header, _text, longTexts);
        }
        return new Cursor(this, InputAt(_header.DataStart), longTexts);
    }

    /// <summary>
    /// Release 119 has 3, but R's haven writes the 2 of release 118 there. The cell that holds the first long string
    /// refers to itself, and so shows which.
    /// </summary>
    private int VariableBytes((long Variable, long Record)? firstText)
    {
        const string What = "its long strings";
        if (!_header.IsUnicode)
            return 4;
        if (!_header.IsWide)
            return 2;
        if (_header.Release != 119 || firstText is not (long variable, long record))
            return 3;
        if (variable < 1 || variable > _header.Fields.Length || record < 1 || record > _header.RecordCount)
            return 3;
        long recordStart = _header.DataStart + (record - 1) * _header.RecordBytes;
        using BinaryInput cell = InputAt(recordStart + _header.Fields[variable - 1].Offset);
        return cell.Unsigned(3, What) == variable && cell.Unsigned(5, What) == record ? 3 : 2;
    }

    private BinaryInput InputAt(long position)
    {
        var input = new BinaryInput(_content, Format) { Order = _order };
        input.MoveTo(position, "its data");
        return input;
    }

    /// <summary>Years (%ty) are numbers already. %tC counts leap seconds, which are not taken off.</summary>
    private static Func<double, string?>? DateWriter(string format) =>
        format.TrimStart('%', '-') switch
        {
            ['t', 'd', ..] or ['d', ..] => days =>
                DateText.After(DateText.Epoch1960, Math.Floor(days) * DateText.SecondsPerDay),
            ['t', 'c' or 'C', ..] => milliseconds => DateText.After(DateText.Epoch1960, milliseconds / 1000),
            ['t', 'w', ..] => weeks => DateText.Period(weeks, 52, "W"),
            ['t', 'm', ..] => months => DateText.Period(months, 12, ""),
            ['t', 'q', ..] => quarters => DateText.Period(quarters, 4, "Q"),
            ['t', 'h', ..] => halves => DateText.Period(halves, 2, "H"),
            _ => null,
        };

    private sealed class Cursor(StataFile file, BinaryInput input, Dictionary<(long, long), string> longTexts)
        : IRecordCursor
    {
        private readonly StataHeader _header = file._header;
        private readonly byte[] _record = new byte[file._header.RecordCount > 0 ? file._header.RecordBytes : 0];

        /// <summary>So many of a whole type's largest values stand for missing ones.</summary>
        private readonly int _missingCodes = file._header.Release >= 113 ? 27 : 1;
        private long _read;

        public double Fraction => input.Fraction;

        public bool MoveNext()
        {
            if (_read == _header.RecordCount)
                return false;
            input.Fill(_record, "its records");
            _read++;
            return true;
        }

        public void Copy(int variable, VariableColumn target)
        {
            StataField field = _header.Fields[variable];
            ReadOnlySpan<byte> bytes = _record.AsSpan(field.Offset, field.Width);
            switch (field.Type)
            {
                case StataType.Byte:
                    target.Add(Whole((sbyte)bytes[0], sbyte.MaxValue));
                    break;
                case StataType.Int:
                    target.Add(Whole(input.Order.Int16(bytes), short.MaxValue));
                    break;
                case StataType.Long:
                    target.Add(Whole(input.Order.Int32(bytes), int.MaxValue));
                    break;
                case StataType.Float when input.Order.Single(bytes) is var value && value < FirstMissingFloat:
                    target.Add(value);
                    break;
                case StataType.Double when input.Order.Double(bytes) is var value && value < FirstMissingDouble:
                    target.Add(value);
                    break;
                case StataType.Text:
                    target.Add(file._text.Decode(bytes));
                    break;
                case StataType.LongText:
                    target.Add(LongText(bytes));
                    break;
                default:
                    target.AddMissing();
                    break;
            }
        }

        public void Dispose() => input.Dispose();

        private double Whole(int value, int largest) => value <= largest - _missingCodes ? value : double.NaN;

        /// <summary>
        /// A reference is the variable and the record where the text first occurred; (0, 0) is no text.
        /// </summary>
        private string? LongText(ReadOnlySpan<byte> reference)
        {
            long variable = input.Order.Unsigned(reference[..file._variableBytes]);
            long record = input.Order.Unsigned(reference[file._variableBytes..]);
            if (variable == 0 && record == 0)
                return null;
            return longTexts.GetValueOrDefault((variable, record))
                ?? throw input.Damaged($"the long string of record {_read} is missing");
        }
    }
}
