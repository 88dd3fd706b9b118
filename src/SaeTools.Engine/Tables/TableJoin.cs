namespace SaeTools.Engine.Tables;

public enum JoinType
{
    Full,
    Left,
    Inner,
}

/// <summary>Joins two tables of areas: the left one's rows in order, then those found only on the right.</summary>
public static class TableJoin
{
    public static Table Join(AreaTable left, AreaTable right, JoinType type, RunContext context)
    {
        int[] partners = KeyMatcher.Match(left.Areas, right.Areas);
        int[] rightOnly = KeyMatcher.Unmatched(partners, right.RowCount);
        string hint =
            rightOnly.Length == right.RowCount
                ? $" No key matches: check that -Area names the right column; it is now {Wording.Quote(right.Key.Name)}."
                : "";
        context.WarnAreas(
            left.AreasWhere(row => partners[row] < 0),
            "only in the piped table",
            (type == JoinType.Inner ? "They are left out." : "Their joined columns are empty.") + hint
        );
        context.WarnAreas(
            [.. rightOnly.Select(row => right.Areas[row])],
            "only in the joined table",
            type == JoinType.Full ? "They are added at the end." : "They are left out."
        );

        List<(int Left, int Right)> rows =
        [
            .. partners
                .Select((partner, row) => (row, partner))
                .Where(pair => type != JoinType.Inner || pair.partner >= 0),
        ];
        if (type == JoinType.Full)
            rows.AddRange(rightOnly.Select(row => (-1, row)));

        HashSet<string> taken = ColumnNames.NewSet();
        taken.UnionWith(left.Table.Columns.Select(column => column.Name));
        HashSet<Column> merged = [right.Key];
        List<Column> columns = [];
        foreach (Column column in left.Table.Columns)
        {
            Column? twin = column == left.Key ? right.Key : right.Table.Find(column.Name);
            bool isKeyCopy = RepeatsKey(left, column);
            if (twin is not null && ((isKeyCopy && RepeatsKey(right, twin)) || Agree(column, twin, rows)))
                merged.Add(twin);
            else
                twin = isKeyCopy ? right.Key : null;
            columns.Add(
                Column.Of(column.Name, rows.Select(row => row.Left >= 0 ? column[row.Left] : twin?[row.Right]))
            );
        }
        foreach (Column column in right.Table.Columns.Where(column => !merged.Contains(column)))
        {
            // A joined "area" must not become the key of a table that is keyed by its first column.
            if (ColumnNames.Same(column.Name, ColumnNames.Area))
                taken.Add(ColumnNames.Area);
            string name = ColumnNames.Claim(column.Name, taken);
            if (name != column.Name)
                context.Warn(
                    $"The joined table's column {Wording.Quote(column.Name)} clashes with the piped table's, so it is added as {Wording.Quote(name)}."
                );
            columns.Add(Column.Of(name, rows.Select(row => row.Right >= 0 ? column[row.Right] : null)));
        }
        // Later cmdlets take "Area", or else the first column, as the key.
        return new Table([.. columns.OrderBy(column => column.Name != left.Key.Name)], rows.Count);
    }

    private static bool RepeatsKey(AreaTable table, Column column) =>
        Enumerable.Range(0, table.RowCount).All(row => column.Text(row) == table.Areas[row]);

    private static bool Agree(Column left, Column right, List<(int Left, int Right)> rows) =>
        rows.Where(row => row.Left >= 0 && row.Right >= 0)
            .All(row =>
                left.Text(row.Left) == right.Text(row.Right)
                || left.Read(row.Left).WithPoint == right.Read(row.Right).WithPoint
            );
}
