using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Collects one column's cells, a batch at a time, without boxing numbers.</summary>
internal sealed class BatchColumn(string name, int capacity)
{
    private double[]? _numbers;
    private object?[]? _others;
    private int _count;

    /// <param name="number">NaN for no value.</param>
    public void Add(double number)
    {
        _numbers ??= new double[capacity];
        _numbers[_count++] = number;
    }

    /// <param name="other">Text, true, false or a labelled code; null for no value.</param>
    public void Add(object? other)
    {
        _others ??= new object?[capacity];
        _others[_count] = other;
        Add(other as double? ?? double.NaN);
    }

    /// <summary>The cells added since the last call.</summary>
    public Column Take()
    {
        Array.Resize(ref _numbers, _count);
        if (_others is not null)
            Array.Resize(ref _others, _count);
        var column = new Column(name, _numbers, _others);
        _numbers = null;
        _others = null;
        _count = 0;
        return column;
    }
}
