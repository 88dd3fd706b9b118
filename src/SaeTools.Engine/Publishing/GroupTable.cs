using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// The table that sums stand on: a row for each group and period, with the group's total weight and each column in
/// which all its areas agree. So sums can be weighed, grouped and labelled in their turn.
/// </summary>
internal static class GroupTable
{
    /// <param name="groups">For each row of the table, its groups: one for each indicator.</param>
    public static AreaTable Of(
        RowGroup[][] groups,
        Grouping grouping,
        SetCell[] rows,
        string? weightColumn,
        double[] weights
    )
    {
        SetCell[] firsts = [.. groups.Select(row => rows[row[0].Members[0]])];
        List<Column> columns =
        [
            Column.Of(ColumnNames.Area, groups.Select(row => row[0].Labels is [string area, ..] ? area : row[0].Label)),
        ];
        string? period = firsts[0].Table.Periods?.Column.Name;
        if (period is not null)
            columns.Add(Column.Of(period, firsts.Select(first => first.Table.Periods!.Value(first.Row))));

        // The first column names the sums, and any others are their cells.
        string[] cells = [.. grouping.Columns.Skip(1).Select(name => firsts[0].Table.Table.Require(name).Name)];
        columns.AddRange(cells.Select(name => Column.Of(name, firsts.Select(first => Value(first, name)))));

        HashSet<string> taken = ColumnNames.Taken(columns);
        if (weightColumn is not null && taken.Add(weightColumn))
            columns.Add(new Column(weightColumn, [.. groups.Select(row => row[0].Members.Sum(i => weights[i]))]));
        foreach (Column column in firsts[0].Table.Table.Columns)
        {
            if (!taken.Contains(column.Name) && groups.All(row => Agree(row[0].Members, rows, column.Name)))
                columns.Add(Column.Of(column.Name, firsts.Select(first => Value(first, column.Name))));
        }

        var table = new Table(columns, groups.Length);
        if (cells.Length > 0)
            return AreaTable.OfCells(table, ColumnNames.Area, period, cells, "the sums");
        return period is null
            ? AreaTable.OfAreas(table, ColumnNames.Area)
            : AreaTable.OfAnyPeriods(table, ColumnNames.Area, period, "the sums");
    }

    private static bool Agree(int[] members, SetCell[] rows, string column)
    {
        object? first = Value(rows[members[0]], column);
        return members.All(i => Equals(Value(rows[i], column), first));
    }

    private static object? Value(SetCell row, string column) => row.Table.Table.Find(column)?[row.Row];
}
