using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>A table in memory, as records.</summary>
internal sealed class TableRecords(Table table) : IRecordSource
{
    public IReadOnlyList<string> Names { get; } = [.. table.Columns.Select(column => column.Name)];

    public IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context)
    {
        Column[] wanted = [.. ColumnRequest.Resolve(columns, Names).Select(request => table.Columns[request.Index])];
        for (int start = 0; start < table.RowCount; start += RecordBatch.Size)
        {
            context.Report(RecordBatch.Activity, (double)start / table.RowCount);
            yield return Slice(wanted, start, Math.Min(RecordBatch.Size, table.RowCount - start));
        }
    }

    private RecordBatch Slice(Column[] columns, int start, int count)
    {
        IEnumerable<int> rows = Enumerable.Range(start, count);
        Column[] slices = [.. columns.Select(column => Column.Of(column.Name, rows.Select(row => column[row])))];
        return new RecordBatch(new Table(slices, count) { IsOrdered = table.IsOrdered }, row =>
            $"row {start + row + 1}"
        );
    }
}
