using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Streams delimited text of any size, in the layout that its head shows.</summary>
internal sealed class TextRecords(FileContent content, TextHead head) : IRecordSource
{
    /// <summary>No footer is longer. It bounds the rows that wait to be told from one.</summary>
    private const int LongestFooter = 1_000;

    /// <summary>
    /// Between commas a decimal comma needs quotation marks and is rare, so the search for one is short.
    /// </summary>
    private const int LinesSearchedBetweenCommas = 10_000;

    public IReadOnlyList<string> Names => head.Layout.Names;

    /// <summary>A file that fits in its head, or whose columns are not plain fields, is read whole.</summary>
    public static IRecordSource Open(
        FileContent content,
        ImportOptions options,
        RunContext context,
        int headBytes = TextHead.Size
    ) =>
        TextHead.Read(content, options, context, headBytes) is { } head
            ? new TextRecords(content, head)
            : new GridRecords(
                RecordLayout.Of(TextFile.Read(content.ReadAll(context), options, context), options, context)
            );

    public IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context)
    {
        (int Index, ColumnUse Use)[] wanted = ColumnRequest.Resolve(columns, Names);
        int[] fields = [.. wanted.Select(request => head.Layout.Field(request.Index))];
        CellParser parser = head.Layout.Parser(wanted, line => DecideMark(line, context));
        using var rows = new TextRows(content, head, context);
        // Rows that may be the footer wait here until a sure record, or the end, shows what they are.
        List<TextRow> waiting = [];
        bool hasRow;
        do
        {
            hasRow = rows.MoveNext();
            if (hasRow && !IsSurelyRecord(rows))
            {
                waiting.Add(new TextRow(rows.Cells(), rows.Line, rows.FollowsEmptyRow));
                if (waiting.Count < LongestFooter)
                    continue;
            }
            int records = hasRow ? waiting.Count : head.CountRecords(waiting);
            for (int i = 0; i < records; i++)
            {
                Add(waiting[i], fields, parser);
                if (parser.IsFull)
                    yield return parser.Take();
            }
            if (hasRow && waiting.Count < LongestFooter)
                Add(rows, fields, parser);
            waiting.Clear();
            if (parser.IsFull || (!hasRow && parser.Count > 0))
            {
                context.Report(RecordBatch.Activity, rows.Fraction);
                yield return parser.Take();
            }
        } while (hasRow);
        parser.Warn(context);
    }

    private bool IsSurelyRecord(TextRows rows) => rows.Width == head.Width && (head.Width == 1 || rows.HasSeveralCells);

    private static void Add(TextRows rows, int[] fields, CellParser parser)
    {
        parser.StartRecord(rows.Line);
        for (int column = 0; column < fields.Length; column++)
            parser.Add(column, rows.Cell(fields[column]));
    }

    private void Add(TextRow row, int[] fields, CellParser parser)
    {
        head.CheckWidth(row);
        parser.StartRecord(row.Line);
        for (int column = 0; column < fields.Length; column++)
            parser.Add(column, row.Cells.ElementAtOrDefault(fields[column]));
    }

    /// <summary>The head decides if it can; else the rest of the file is searched for a cell that does.</summary>
    private DecimalMark DecideMark(long firstLineInNeed, RunContext context)
    {
        if (head.Layout.SettlesMark)
            return head.Layout.DecideMark([], context);
        long lastLine = head.Separator == ',' ? firstLineInNeed + LinesSearchedBetweenCommas : long.MaxValue;
        int[] candidates = head.Layout.ColumnsWithoutWords();
        List<CitedCell> evidence = [];
        bool hasAmbiguousComma = false;
        using var rows = new TextRows(content, head, context.WithOwnNotices());
        while (rows.MoveNext() && rows.Line <= lastLine)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            foreach (int column in rows.Width == head.Width ? candidates : [])
            {
                ReadOnlySpan<char> text = rows.Cell(head.Layout.Field(column));
                CellReading cell = NumberText.Read(text);
                if (cell.Kind != CellKind.Number || cell.WithPoint == cell.WithComma)
                    continue;
                if (double.IsNaN(cell.WithPoint) || double.IsNaN(cell.WithComma))
                    return double.IsNaN(cell.WithComma) ? DecimalMark.Point : DecimalMark.Comma;
                bool isAmbiguousComma = text.Contains(',');
                if (evidence.Count == 0 || (isAmbiguousComma && !hasAmbiguousComma))
                    evidence.Add(new CitedCell(text.ToString(), rows.Line, Names[column]));
                hasAmbiguousComma |= isAmbiguousComma;
            }
        }
        return head.Layout.DecideMark(evidence, context);
    }
}

internal sealed record TextRow(string[] Cells, long Line, bool FollowsEmptyRow);

internal sealed record CitedCell(string Text, long Line, string Column);
