using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>Follows census columns, such as a region, for as long as they have one value in each area.</summary>
internal sealed class AreaConstants(IEnumerable<string> names)
{
    private readonly List<(string Name, List<object?> Values)> _columns =
    [
        .. names.Select(name => (name, new List<object?>())),
    ];

    public IEnumerable<string> Names => _columns.Select(column => column.Name);

    /// <summary>A value for each area.</summary>
    public IEnumerable<Column> Columns => _columns.Select(column => Column.Of(column.Name, column.Values));

    /// <param name="areaOf">Each record's area, numbered from 0 in order of first appearance.</param>
    public void Add(Table batch, int[] areaOf) =>
        _columns.RemoveAll(column => !Agrees(batch.Require(column.Name), column.Values, areaOf));

    private static bool Agrees(Column column, List<object?> values, int[] areaOf)
    {
        for (int row = 0; row < areaOf.Length; row++)
        {
            if (areaOf[row] == values.Count)
                values.Add(column[row]);
            else if (!Equals(values[areaOf[row]], column[row]))
                return false;
        }
        return true;
    }
}
