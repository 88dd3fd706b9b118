namespace SaeTools.Engine.Tables;

/// <summary>Columns of equal length, found by name without regard to case.</summary>
public sealed class Table(IReadOnlyList<Column> columns, int rowCount)
{
    public IReadOnlyList<Column> Columns { get; } = columns;

    public int RowCount { get; } = rowCount;

    public bool IsOrdered { get; init; } = true;

    /// <summary>Whether any cell is a code that its file labels.</summary>
    public bool HasLabels => Columns.Any(column => column.HasLabels);

    public Column? Find(string name) => Columns.FirstOrDefault(column => ColumnNames.Same(column.Name, name));

    public Column Require(string name) =>
        Find(name) ?? throw ColumnNames.NotFound(name, [.. Columns.Select(column => column.Name)]);

    /// <summary>What a parameter that takes either means. Text is a column's name before it is a number.</summary>
    public (string? Column, double? Number) ColumnOrNumber(object? value)
    {
        if (value is null)
            return (null, null);
        bool namesColumn = value is string name && Find(name) is not null;
        if (!namesColumn && Column.NumberOf(value) is { } number)
            return (null, number);
        return (Require($"{value}").Name, null);
    }

    internal bool HasCopyOf(Column column) => Columns.Any(other => other != column && other.HasTextsOf(column));

    /// <summary>This table with the column at its end, in place of any of that name.</summary>
    public Table With(Column added) =>
        new([.. Columns.Where(column => !ColumnNames.Same(column.Name, added.Name)), added], RowCount);
}
