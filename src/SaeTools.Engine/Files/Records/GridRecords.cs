namespace SaeTools.Engine.Files;

/// <summary>The records of a worksheet or a small text file, found by every rule of an import.</summary>
internal sealed class GridRecords(Grid grid, ImportOptions options, RunContext opening) : IRecordSource
{
    private readonly RecordLayout _layout = new(grid, options, opening);

    public IReadOnlyList<string> Names => _layout.Names;

    public IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context)
    {
        (int Index, ColumnUse Use)[] wanted = ColumnRequest.Resolve(columns, Names);
        SourceColumn[] sources = [.. wanted.Select(request => _layout.Columns[request.Index])];
        CellParser parser = _layout.Parser(wanted, _ => _layout.DecideMark([], context));
        for (int row = 0; row < _layout.RowCount; row++)
        {
            parser.StartRecord(_layout.Line(row));
            for (int column = 0; column < sources.Length; column++)
            {
                if (parser.IsLabel(column))
                    parser.Add(column, sources[column].Text(row));
                else
                    parser.AddNumber(column, sources[column].Text(row), sources[column].Read(row));
            }
            if (parser.IsFull || row == _layout.RowCount - 1)
            {
                context.Report(RecordBatch.Activity, (double)row / _layout.RowCount);
                yield return parser.Take();
            }
        }
        parser.Warn(context);
    }
}
