using System.Text;

namespace SaeTools.Engine.Files;

/// <summary>Reads an SPSS system file, .sav or .zsav.</summary>
internal sealed class SpssFile : ITypedFile
{
    public const string Format = "SPSS file";

    private const int SlotBytes = SpssDictionary.SlotBytes;

    // Positions in the record of machine integers.
    private const int FloatKindIndex = 4;
    private const int CodePageIndex = 7;

    private readonly FileContent _content;
    private readonly SpssDictionary _dictionary;
    private readonly ByteOrder _order;
    private readonly StoredText _text;
    private readonly List<SpssVariable> _variables;
    private readonly double _systemMissing;

    public SpssFile(FileContent content, ImportOptions options, RunContext context)
    {
        using var input = new BinaryInput(content, Format);
        _content = content;
        _dictionary = new SpssDictionary(input);
        _order = input.Order;
        CheckCaseCount(input);
        const int IeeeFloats = 1;
        if (MachineInteger(FloatKindIndex) is not (null or IeeeFloats))
            throw new SaeException(
                ErrorId.InvalidFile,
                "The SPSS file has the numbers of an IBM mainframe or a VAX. Open it in SPSS or PSPP and save it again."
            );
        byte[] floats = _dictionary.Extensions.GetValueOrDefault(SpssExtension.MachineFloats, []);
        _systemMissing = floats.Length >= SlotBytes ? _order.Double(floats) : double.MinValue;

        Encoding? encoding = options.Encoding ?? DeclaredEncoding();
        _text = new StoredText(encoding, mayBeCut: encoding is UTF8Encoding);
        _variables = new SpssVariables(
            _dictionary,
            input,
            _text,
            options.ValueLabel ? _text : _text.WithOwnDoubt()
        ).All;
        Variables = [.. _variables.Select(variable => variable.Declared)];
        context.Note($"Format: SPSS. Encoding: {encoding?.WebName ?? "not stated"}.");
    }

    public IReadOnlyList<FileVariable> Variables { get; }

    public long? RecordCount => _dictionary.CaseCount;

    public string? Doubt => _text.Doubt;

    public IRecordCursor Open(int[] variables, RunContext context)
    {
        var input = new BinaryInput(_content, Format) { Order = _order };
        input.MoveTo(_dictionary.DataStart, "its cases");
        return new Cursor(this, input);
    }

    /// <summary>A slot takes 8 bytes, or at least one bytecode, which zlib may shrink further.</summary>
    private void CheckCaseCount(BinaryInput input)
    {
        long cases = _dictionary.CaseCount ?? 0;
        long slots = cases * _dictionary.Slots;
        long leastBytes = _dictionary.Compression switch
        {
            SpssCompression.None => slots * SlotBytes,
            SpssCompression.Bytecode => slots,
            _ => slots / Limits.Inflation,
        };
        input.Require(leastBytes, 1, $"its {Wording.Number(cases)} cases");
    }

    private int? MachineInteger(int index)
    {
        byte[] integers = _dictionary.Extensions.GetValueOrDefault(SpssExtension.MachineIntegers, []);
        return integers.Length >= (index + 1) * sizeof(int) ? _order.Int32(integers.AsSpan(index * sizeof(int))) : null;
    }

    /// <summary>By name, or else by code page. Old versions wrote 2, for ASCII, whatever they used.</summary>
    private Encoding? DeclaredEncoding()
    {
        const int LowestCodePage = 437;
        string name = Encoding.ASCII.GetString(_dictionary.Extensions.GetValueOrDefault(SpssExtension.Encoding, []));
        int? page = MachineInteger(CodePageIndex);
        return Known(name.Trim(' ', '\0')) ?? (page >= LowestCodePage ? Known($"{page}") : null);
    }

    private static Encoding? Known(string name)
    {
        try
        {
            Encoding encoding = TextDecoder.Named(name);
            return encoding is ASCIIEncoding or UnicodeEncoding or UTF32Encoding ? null : encoding;
        }
        catch (SaeException)
        {
            // The text is then tried as UTF-8, with a warning if it is not.
            return null;
        }
    }

    private sealed class Cursor(SpssFile file, BinaryInput input) : IRecordCursor
    {
        private readonly SpssCases _cases = new(input, file._dictionary, file._systemMissing);
        private readonly byte[] _record = new byte[file._dictionary.Slots * SlotBytes];
        private readonly byte[] _joined = new byte[file._dictionary.Slots * SlotBytes];
        private long _read;

        public double Fraction => input.Fraction;

        public bool MoveNext()
        {
            if (_read == file.RecordCount)
                return false;
            if (_cases.Read(_record))
            {
                _read++;
                return true;
            }
            if (file.RecordCount is { } claimed)
                throw input.Damaged($"it ends after {Wording.Number(_read)} of its {Wording.Number(claimed)} cases");
            return false;
        }

        public void Copy(int variable, VariableColumn target)
        {
            SpssVariable stored = file._variables[variable];
            if (stored.IsNumber)
            {
                double value = input.Order.Double(_record.AsSpan(stored.Segments[0].Slot * SlotBytes));
                target.Add(value == file._systemMissing ? double.NaN : value);
                return;
            }
            int length = 0;
            foreach (SpssField segment in stored.Segments)
            {
                _record.AsSpan(segment.Slot * SlotBytes, segment.Width).CopyTo(_joined.AsSpan(length));
                length += segment.Width;
            }
            target.Add(file._text.Decode(_joined.AsSpan(0, length)));
        }

        public void Dispose() => input.Dispose();
    }
}
