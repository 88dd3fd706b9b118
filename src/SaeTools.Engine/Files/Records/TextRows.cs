using System.Text;
using CsvHelper;

namespace SaeTools.Engine.Files;

/// <summary>One pass over the rows of a text file of any size, from its first line of data.</summary>
internal sealed class TextRows : IDisposable
{
    private readonly TextHead _head;
    private readonly ContentStream _content;
    private readonly CsvReader _reader;
    private readonly LateEncoding _lateEncoding;
    private readonly char[] _cell = new char[Limits.CellLength];
    private readonly List<int> _spacedFields = [];
    private readonly RunContext _context;
    private bool _hasWarnedOfQuotes;

    public TextRows(FileContent content, TextHead head, RunContext context)
    {
        _head = head;
        _context = context;
        _lateEncoding = new LateEncoding(head.MayNotBeUtf8, context);
        _content = content.Open();
        try
        {
            var options = new CsvReaderOptions
            {
                Separator = head.Separator,
                HasHeader = false,
                SkipEmptyLines = false,
                TrackLineNumbers = true,
                TrimWhitespace = head.Separator is not (' ' or '\t'),
                // Stops a quotation mark that is never closed from drawing the rest of the file into memory.
                MaxRecordSize = Limits.RecordBytes,
                OnMalformedRecord = CheckQuotes,
            };
            Stream text = AsUtf8(_content, head.Encoding);
            // Titles are passed as bytes, not as records: their quotation marks need not pair up.
            text.ReadExactly(new byte[head.BytesBeforeData]);
            _reader = CsvReader.Create(text, options);
        }
        catch
        {
            _content.Dispose();
            throw;
        }
    }

    public long Line => _head.FirstLine - 1 + _reader.LineNumber;

    public int Width => _head.Separator == ' ' ? _spacedFields.Count : _reader.FieldCount;

    /// <summary>The share of the file that has been read.</summary>
    public double Fraction => _content.Fraction;

    /// <summary>Whether two cells or more hold something, as no title or note does.</summary>
    public bool HasSeveralCells { get; private set; }

    public bool FollowsEmptyRow { get; private set; }

    /// <summary>Goes to the next row that holds anything.</summary>
    public bool MoveNext()
    {
        for (FollowsEmptyRow = false; ReadRow(); FollowsEmptyRow = true)
        {
            int filled = 0;
            // DOS ends a file with Ctrl+Z.
            for (int field = 0; field < Width && filled < 2; field++)
                filled += Bytes(field).Trim(" \t\u001A"u8).IsEmpty ? 0 : 1;
            HasSeveralCells = filled == 2;
            if (filled > 0)
                return true;
        }
        return false;
    }

    private bool ReadRow()
    {
        try
        {
            if (!_reader.Read())
                return false;
        }
        catch (CsvFormatException)
        {
            // Other faults go to CheckQuotes.
            throw Limits.Exceeded(
                $"The record after line {Math.Max(Line, _head.FirstLine - 1)}",
                Limits.RecordBytes >> 20,
                "MiB",
                "Look for a quotation mark that is never closed."
            );
        }
        catch (DecoderFallbackException error)
        {
            throw LateEncoding.Invalid(_head.Encoding, $"after line {Line}", error);
        }
        if (_head.Separator == ' ')
            FindSpacedFields();
        if (!_hasWarnedOfQuotes && _reader.RawRecord.ContainsAny((byte)'\n', (byte)'\r'))
            WarnOfSwallowedRows();
        return true;
    }

    /// <summary>Valid until the next call; empty past the end of the row.</summary>
    public ReadOnlySpan<char> Cell(int field)
    {
        ReadOnlySpan<byte> bytes = field < Width ? Bytes(field) : default;
        if (bytes.Length <= _cell.Length && Ascii.ToUtf16(bytes, _cell, out int length) == default)
            return _cell.AsSpan(0, length);
        string text = _lateEncoding.Decode(bytes, Line);
        return text.Length <= Limits.CellLength
            ? text
            : throw Limits.Exceeded(
                $"A cell on line {Line}",
                Limits.CellLength,
                "characters",
                "Look for a quotation mark that is never closed."
            );
    }

    public string[] Cells() => [.. Enumerable.Range(0, Width).Select(field => Cell(field).ToString())];

    public void Dispose()
    {
        _reader.Dispose();
        _content.Dispose();
    }

    private ReadOnlySpan<byte> Bytes(int field) =>
        _reader.GetSpan(_head.Separator == ' ' ? _spacedFields[field] : field);

    /// <summary>A run of spaces is one separator; "" between them is an empty cell.</summary>
    private void FindSpacedFields()
    {
        _spacedFields.Clear();
        for (int field = 0; field < _reader.FieldCount; field++)
        {
            if (!_reader.GetRawSpan(field).IsEmpty)
                _spacedFields.Add(field);
        }
    }

    private static Stream AsUtf8(Stream bytes, Encoding encoding)
    {
        if (encoding is UTF8Encoding)
            return bytes;
        var strict = (Encoding)encoding.Clone();
        strict.DecoderFallback = DecoderFallback.ExceptionFallback;
        return Encoding.CreateTranscodingStream(bytes, strict, Encoding.UTF8);
    }

    private void CheckQuotes(CsvMalformedRecord record)
    {
        if (Quotes.AreLeftOpen(record, _head.Separator))
            throw Unclosed($"on line {_head.FirstLine - 1 + record.LineNumber}");
    }

    private void WarnOfSwallowedRows()
    {
        // The head has been checked as it was read.
        if (Line <= _head.Layout.Line(_head.Layout.RowCount - 1))
            return;
        bool Swallows(int field) => Quotes.SwallowRows(Encoding.Latin1.GetString(Bytes(field)), _head.Separator, Width);
        _hasWarnedOfQuotes = Enumerable.Range(0, Width).Any(Swallows);
        if (_hasWarnedOfQuotes)
            _context.Warn(Quotes.SwallowedRowsWarning(Line));
    }

    private static SaeException Unclosed(string place) =>
        new(ErrorId.InvalidFile, $"A quotation mark {place} is never closed. Close or remove it.");
}
