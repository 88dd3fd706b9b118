using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>Numbers the areas of a stream of records, from 0 in order of first appearance.</summary>
internal sealed class AreaNumbering(KeyColumns key)
{
    private readonly Dictionary<string, int> _numbers = new(StringComparer.Ordinal);
    private readonly KeyJoiner? _joiner = key.Names.Count > 1 ? new KeyJoiner(key.Names.Count) : null;

    /// <summary>By number. A key of several columns has its final names only after the last batch.</summary>
    public string[] Names => _joiner?.Names() ?? [.. _numbers.Keys];

    /// <summary>Each record's area.</summary>
    public int[] Add(AreaTable batch)
    {
        int[] numbers = new int[batch.RowCount];
        for (int row = 0; row < numbers.Length; row++)
        {
            string name = batch.Areas[row];
            if (row > 0 && name == batch.Areas[row - 1])
                numbers[row] = numbers[row - 1];
            else
                numbers[row] = _joiner is null ? NumberOf(name) : _joiner.Add(Parts(batch, row));
        }
        return numbers;
    }

    private static string[] Parts(AreaTable batch, int row) => [.. batch.KeyParts.Select(part => part.Text(row)!)];

    private int NumberOf(string name)
    {
        if (_numbers.TryGetValue(name, out int known))
            return known;
        int added = _numbers.Count;
        _numbers.Add(name, added);
        return added;
    }
}
