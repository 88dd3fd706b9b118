using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>A typed file as records in batches, or as one table within the limits.</summary>
internal sealed class TypedRecords : IRecordSource
{
    /// <summary>Few, so that wide records of long text meet the limit soon after they pass it.</summary>
    private const int ImportedAtOnce = 64;

    private readonly ITypedFile _file;
    private readonly ImportOptions _options;

    public TypedRecords(ITypedFile file, ImportOptions options, RunContext context)
    {
        if (file.Variables.Count == 0)
            throw Empty("columns");
        if (options.Table > file.TableCount)
            throw new SaeException(ErrorId.InvalidArgument, "The file holds 1 table. Leave out -Table.");
        if (options.Skip > 0 || options.Worksheet is not null)
            context.Warn("The file has neither sheets nor lines of titles, so -Worksheet and -Skip change nothing.");
        _file = file;
        _options = options;
        string[] names = FileKey.UniqueNames([.. file.Variables.Select(variable => variable.Name)], options);
        Names = [.. names.Zip(file.Variables, (name, variable) => ColumnTitles.Titled(name, variable.Title))];
    }

    public IReadOnlyList<string> Names { get; }

    public IEnumerable<RecordBatch> Read(IReadOnlyList<ColumnRequest> columns, RunContext context)
    {
        int[] wanted = [.. ColumnRequest.Resolve(columns, Names).Select(request => request.Index)];
        long before = 0;
        foreach (Table table in Batches(wanted, Targets(wanted, RecordBatch.Size), RecordBatch.Size, context))
        {
            long first = before + 1;
            yield return new RecordBatch(table, row => $"record {first + row}");
            before += table.RowCount;
        }
    }

    public Table ReadAll(RunContext context)
    {
        CheckSize(_file.RecordCount ?? 0);
        int[] all = [.. Enumerable.Range(0, Names.Count)];
        VariableColumn[] targets = Targets(all, ImportedAtOnce);
        ColumnBuilder[] columns = [.. Names.Select(name => new ColumnBuilder(name))];
        int rows = 0;
        foreach (Table batch in Batches(all, targets, ImportedAtOnce, context))
        {
            CheckSize(rows + batch.RowCount);
            if (targets.Sum(target => target.Characters) > Limits.FileBytes)
                throw FileErrors.TooLarge(Limits.FileBytes);
            for (int column = 0; column < columns.Length; column++)
            {
                for (int row = 0; row < batch.RowCount; row++)
                    columns[column].Set(rows + row, batch.Columns[column][row]);
            }
            rows += batch.RowCount;
        }
        if (_options.ValueLabel && _file.Variables.All(variable => variable.Labels is null))
            context.Warn("The file has no value labels, so -ValueLabel changes nothing.");
        Table table = rows > 0 ? new([.. columns.Select(column => column.Build(rows))], rows) : throw Empty("rows");
        WarnOfStandIns(table, context);
        return table;
    }

    /// <summary>One warning for the file. A cmdlet that computes with such a column warns of it by name.</summary>
    private static void WarnOfStandIns(Table table, RunContext context)
    {
        Column[] doubted = [.. table.Columns.Where(column => StandIns.Doubt(column, isMeasured: false) is not null)];
        if (doubted.Length == 0)
            return;
        string[] others = [.. doubted.Skip(1).Select(column => column.Name)];
        string also = others.Length == 0 ? "" : $" Other columns with such codes: {Wording.FirstFew(others)}.";
        context.Warn(StandIns.Doubt(doubted[0], isMeasured: false) + also);
    }

    private VariableColumn[] Targets(int[] variables, int size) =>
        [.. variables.Select(index => new VariableColumn(Names[index], _file.Variables[index], _options, size))];

    private IEnumerable<Table> Batches(int[] variables, VariableColumn[] targets, int size, RunContext context)
    {
        using IRecordCursor cursor = _file.Open(variables, context);
        int count;
        do
        {
            for (count = 0; count < size && cursor.MoveNext(); count++)
            {
                for (int i = 0; i < variables.Length; i++)
                    cursor.Copy(variables[i], targets[i]);
            }
            context.Report(RecordBatch.Activity, cursor.Fraction);
            if (count > 0)
                yield return new Table([.. targets.Select(target => target.Take())], count);
        } while (count == size);
        foreach (string doubt in targets.Select(target => target.Doubt).Append(_file.Doubt).OfType<string>())
            context.Warn(doubt);
    }

    private void CheckSize(long rows)
    {
        const string Mend = "Split it, or give survey records to Get-DirectEstimate -Path, which streams them.";
        if (rows > Limits.Rows)
            throw Limits.Exceeded("The table", Limits.Rows, "rows", Mend);
        if (rows * Names.Count > Limits.Cells)
            throw Limits.Exceeded("The table", Limits.Cells, "cells", Mend);
    }

    private static SaeException Empty(string what) =>
        new(ErrorId.InvalidFile, $"The file has no {what}: its table is empty. Check that it was saved whole.");
}
