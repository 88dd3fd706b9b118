using CsvHelper;

namespace SaeTools.Engine.Files;

/// <summary>Splits text at a separator into a grid, with CsvHelper.</summary>
internal static class DelimitedText
{
    private const int RowsBetweenReports = 8_192;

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
        bool isTrial = sampleRows is not null;
        int characters = isTrial ? 0 : text.Length;
        int cells = isTrial ? 0 : text.Span.Count((byte)separator) + text.Span.Count((byte)'\n');
        var grid = new Grid(options.MissingValues, characters, cells) { Separator = separator };
        using CsvReader reader = CsvReader.Create(
            text,
            new CsvReaderOptions
            {
                Separator = separator,
                HasHeader = false,
                SkipEmptyLines = false,
                TrackLineNumbers = true,
                TrimWhitespace = HasPaddedQuotes(text.Span, separator),
                OnMalformedRecord = isTrial ? null : record => CheckQuotes(record, separator, firstLine),
            }
        );
        for (int rows = 1; grid.RowCount < (sampleRows ?? int.MaxValue) && reader.Read(); rows++)
        {
            if (rows % RowsBetweenReports == 0)
                context.Report("Reading the file", (double)reader.ByteOffset / text.Length);
            for (int field = 0; field < reader.FieldCount; field++)
            {
                // A run of spaces is one separator; "" between them is an empty cell.
                if (separator != ' ' || !reader.GetRawSpan(field).IsEmpty)
                    grid.Add(reader.GetSpan(field));
            }
            grid.EndRow(firstLine - 1 + (int)reader.LineNumber);
        }
        if (!isTrial)
            WarnOfSwallowedRows(grid, separator, context);
        return grid;
    }

    /// <summary>Cells keep their padding, which tells prose from names, unless it hides an opening quote.</summary>
    private static bool HasPaddedQuotes(ReadOnlySpan<byte> text, char separator) =>
        separator != ' ' && text.IndexOf(" \""u8) >= 0;

    private static void CheckQuotes(CsvMalformedRecord record, char separator, int firstLine)
    {
        if (Quotes.AreLeftOpen(record, separator))
            throw new SaeException(
                ErrorId.InvalidFile,
                $"A quotation mark on line {firstLine - 1 + record.LineNumber} is never closed. Close or remove it."
            );
    }

    private static void WarnOfSwallowedRows(Grid grid, char separator, RunContext context)
    {
        bool Swallows(int row) =>
            Enumerable
                .Range(0, grid.Width(row))
                .Any(column => Quotes.SwallowRows(grid.Raw(row, column), separator, grid.Width(row)));

        for (int row = 0; row < grid.RowCount; row++)
        {
            bool isOneLine = row + 1 < grid.RowCount && grid.Line(row + 1) == grid.Line(row) + 1;
            if (!isOneLine && Swallows(row))
            {
                context.Warn(Quotes.SwallowedRowsWarning(grid.Line(row)));
                return;
            }
        }
    }
}
