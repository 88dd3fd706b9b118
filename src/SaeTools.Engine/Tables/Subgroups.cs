namespace SaeTools.Engine.Tables;

/// <summary>The cells of -By, such as age by sex, where a row is an area and a cell. An area may lack some.</summary>
public sealed class Subgroups
{
    internal Subgroups(AreaTable table, IReadOnlyList<string> names)
    {
        Columns = [.. names.Select(table.Table.Require).Distinct()];
        Of = new int[table.RowCount];
        foreach (Column column in Columns)
        {
            // Each column splits the cells that the earlier ones have formed.
            Dictionary<(int Cell, string Label), int> split = [];
            for (int row = 0; row < Of.Length; row++)
            {
                (int, string) key = (Of[row], column.Text(row) ?? throw Missing(table, column, row));
                split.TryAdd(key, split.Count);
                Of[row] = split[key];
            }
            Count = split.Count;
        }
    }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>Each row's cell, counted from 0 in order of first appearance.</summary>
    public int[] Of { get; }

    /// <summary>The number of distinct cells.</summary>
    public int Count { get; }

    /// <summary>The row's cell in words, such as "50-59, female". It is the same for that cell in any table.</summary>
    public string Label(int row) => string.Join(", ", Columns.Select(column => column.Text(row)));

    private static SaeException Missing(AreaTable table, Column column, int row) =>
        new(
            ErrorId.MissingArea,
            $"Column {Wording.Quote(column.Name)}, {table.Place(row)}: -By needs a label in every row. "
                + "Fill it in, or filter the row out with Where-Object."
        );
}
