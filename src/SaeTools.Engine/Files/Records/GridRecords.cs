namespace SaeTools.Engine.Files;

/// <summary>The records of a worksheet, of JSON or of a small text file, found by every rule of an import.</summary>
internal sealed class GridRecords(RecordLayout layout) : IRecordSource
{
    public IReadOnlyList<string> Names => layout.Names;

    public IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context)
    {
        (int Index, ColumnUse Use)[] wanted = ColumnRequest.Resolve(columns, Names);
        SourceColumn[] sources = [.. wanted.Select(request => layout.Columns[request.Index])];
        CellParser parser = layout.Parser(wanted, _ => layout.DecideMark([], context));
        for (int row = 0; row < layout.RowCount; row++)
        {
            parser.StartRecord(layout.Line(row));
            for (int column = 0; column < sources.Length; column++)
            {
                if (parser.IsLabel(column))
                    parser.Add(column, sources[column].Text(row));
                else
                    parser.AddNumber(column, sources[column].Text(row), sources[column].Read(row));
            }
            if (parser.IsFull || row == layout.RowCount - 1)
            {
                context.Report(RecordBatch.Activity, (double)row / layout.RowCount);
                yield return parser.Take();
            }
        }
        parser.Warn(context);
    }
}
