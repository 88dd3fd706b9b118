namespace SaeTools.Engine.Tables;

/// <summary>Collects records into columns. Records may differ in their fields; the table has them all.</summary>
public sealed class TableBuilder
{
    private readonly List<ColumnBuilder> _columns = [];
    private readonly Dictionary<string, ColumnBuilder> _byName = new(StringComparer.OrdinalIgnoreCase);
    private int _field;

    public int RowCount { get; private set; }

    public int ColumnCount => _columns.Count;

    /// <summary>
    /// False once a record came with its fields in no fixed order, so that "the first column" means nothing.
    /// </summary>
    public bool IsOrdered { get; set; } = true;

    /// <summary>A guess that spares the columns their growing.</summary>
    public int ExpectedRows { get; set; }

    public void Set(string name, object? value)
    {
        // Records nearly always repeat the first one's fields, which spares the look-up.
        ColumnBuilder column = _field < _columns.Count && _columns[_field].Name == name ? _columns[_field] : Find(name);
        column.Set(RowCount, value);
        _field++;
    }

    public void EndRow()
    {
        _field = 0;
        if (++RowCount > Limits.Rows)
            throw Limits.Exceeded("The input", Limits.Rows, "rows", "Split it.");
    }

    public Table Build() =>
        new([.. _columns.Select(column => column.Build(RowCount))], RowCount) { IsOrdered = IsOrdered };

    private ColumnBuilder Find(string name)
    {
        if (_byName.TryGetValue(name, out ColumnBuilder? column))
            return column;
        if (_columns.Count == Limits.Columns)
            throw Limits.Exceeded("The input", Limits.Columns, "columns", "Keep the ones you need with Select-Object.");
        column = new ColumnBuilder(name, Math.Min(ExpectedRows, Limits.Rows));
        _byName[name] = column;
        _columns.Add(column);
        return column;
    }
}
