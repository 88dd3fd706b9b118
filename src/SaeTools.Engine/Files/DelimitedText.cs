using CsvHelper;

namespace SaeTools.Engine.Files;

/// <summary>Splits text at a separator into a grid, with CsvHelper.</summary>
internal static class DelimitedText
{
    /// <param name="firstLine">The number in the file of the text's first line.</param>
    /// <param name="sampleRows">Read only so many rows, and overlook bad quoting: the separator is on trial.</param>
    public static Grid Read(
        ReadOnlyMemory<byte> text,
        char separator,
        int firstLine,
        ImportOptions options,
        RunContext context,
        int? sampleRows = null
    )
    {
        Grid grid = sampleRows is null
            ? new(
                options.MissingValues,
                text.Length,
                cells: text.Span.Count((byte)separator) + text.Span.Count((byte)'\n')
            )
            {
                Separator = separator,
            }
            : new(options.MissingValues) { Separator = separator };
        using CsvReader reader = CsvReader.Create(
            text,
            new CsvReaderOptions
            {
                Separator = separator,
                HasHeader = false,
                SkipEmptyLines = false,
                TrackLineNumbers = true,
                TrimWhitespace = HasPaddedQuotes(text.Span, separator),
                OnMalformedRecord = sampleRows is null ? record => CheckQuotes(record, firstLine) : null,
            }
        );
        for (int rows = 0; grid.RowCount < (sampleRows ?? int.MaxValue) && reader.Read(); rows++)
        {
            if (rows % 8192 == 8191)
                context.Report("Reading the file", (double)reader.ByteOffset / text.Length);
            for (int field = 0; field < reader.FieldCount; field++)
            {
                // A run of spaces is one separator; "" between them is an empty cell.
                if (separator != ' ' || !reader.GetRawSpan(field).IsEmpty)
                    grid.Add(reader.GetSpan(field));
            }
            grid.EndRow(firstLine - 1 + (int)reader.LineNumber);
        }
        return grid;
    }

    /// <summary>Cells keep their padding, which tells prose from names, unless it hides an opening quote.</summary>
    private static bool HasPaddedQuotes(ReadOnlySpan<byte> text, char separator) =>
        separator != ' ' && text.IndexOf(" \""u8) >= 0;

    /// <summary>A quote that is left open swallows the rows up to the next one.</summary>
    private static void CheckQuotes(CsvMalformedRecord record, int firstLine)
    {
        bool spansLines = record.RawRecord.AsSpan().ContainsAny('\n', '\r');
        if (
            record.Reason == CsvMalformedReason.UnterminatedQuote
            || (record.Reason == CsvMalformedReason.TextAfterClosingQuote && spansLines)
        )
            throw new SaeException(
                ErrorId.InvalidFile,
                $"A quotation mark on line {firstLine - 1 + record.LineNumber} is never closed. Close or remove it."
            );
    }
}
