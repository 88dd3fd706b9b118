namespace SaeTools.Engine.Tables;

/// <summary>Collects one column's cells in row order. Rows that are never set are empty.</summary>
public sealed class ColumnBuilder(string name, int expectedRows = 0)
{
    private const int LeastRows = 16;

    private double[] _numbers = [];
    private object?[]? _others;

    public string Name { get; } = name;

    public void Set(int row, object? value)
    {
        if (row >= _numbers.Length)
            Resize(row < expectedRows ? expectedRows : Math.Max(LeastRows, 2 * row));
        if (value is double number)
            _numbers[row] = number;
        if (value is not (null or DBNull or double) || LabelledCode.Of(value) is not null)
            (_others ??= new object?[_numbers.Length])[row] = value;
    }

    public Column Build(int rows)
    {
        Resize(rows);
        return new Column(Name, _numbers, _others);
    }

    private void Resize(int rows)
    {
        int before = _numbers.Length;
        Array.Resize(ref _numbers, rows);
        if (rows > before)
            _numbers.AsSpan(before).Fill(double.NaN);
        if (_others is not null)
            Array.Resize(ref _others, rows);
    }
}
