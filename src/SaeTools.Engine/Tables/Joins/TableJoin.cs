namespace SaeTools.Engine.Tables;

public enum JoinType
{
    Full,
    Left,
    Inner,
}

/// <summary>Joins two tables of areas: the left one's rows in order, then those found only on the right.</summary>
public sealed class TableJoin
{
    private readonly AreaTable _left;
    private readonly AreaTable _right;
    private readonly List<JoinedRow> _rows;

    /// <summary>The right table's columns that the result has already, under the left one's names.</summary>
    private readonly HashSet<Column> _merged = [];

    private TableJoin(AreaTable left, AreaTable right, List<JoinedRow> rows)
    {
        _left = left;
        _right = right;
        _rows = rows;
    }

    public static Table Join(AreaTable left, AreaTable right, JoinType type, RunContext context)
    {
        List<JoinedRow> rows = new JoinedRows(left, right).Pair();
        WarnOfUnmatched(left, right, rows, type, context);
        rows.RemoveAll(row => (row.Left < 0 && type != JoinType.Full) || (row.Right < 0 && type == JoinType.Inner));

        var join = new TableJoin(left, right, rows);
        List<Column> columns = join.LeftColumns();
        join.AddRightColumns(columns, context);
        return new Table(columns, rows.Count);
    }

    private static void WarnOfUnmatched(
        AreaTable left,
        AreaTable right,
        List<JoinedRow> rows,
        JoinType type,
        RunContext context
    )
    {
        bool byPeriod = left.Periods is not null && right.Periods is not null;
        string Name(AreaTable table, int row) => byPeriod ? table.RowName(row) : table.Areas[row];

        string hint = rows.Exists(row => row is { Left: >= 0, Right: >= 0 })
            ? ""
            : $" No key matches: check that -Area names the right column; it is now {Wording.Quote(right.Key.Name)}.";
        string fateOfPiped = type == JoinType.Inner ? "They are left out." : "Their joined columns are empty.";
        context.WarnAreas(
            [.. rows.Where(row => row.Right < 0).Select(row => Name(left, row.Left)).Distinct()],
            "only in the piped table",
            fateOfPiped + hint
        );
        context.WarnAreas(
            [.. rows.Where(row => row.Left < 0).Select(row => Name(right, row.Right)).Distinct()],
            "only in the joined table",
            type == JoinType.Full ? "They are added at the end." : "They are left out."
        );
    }

    private static bool RepeatsKey(AreaTable table, Column column) => column.HasTextsOf(table.Key);

    /// <summary>The key comes first, since later cmdlets take "Area", or else the first column.</summary>
    private List<Column> LeftColumns()
    {
        _merged.Add(_right.Key);
        IEnumerable<Column> own = _left.Table.Columns.Where(column =>
            column != _left.Key && !IsSpareArea(_left, column)
        );
        List<Column> columns = [.. own.Select(Extended)];

        string keyName = _left.KeyParts.Count > 1 ? ColumnNames.Area : _left.Key.Name;

        // A key that is made from several columns takes the name Area from any column that has it.
        int namesake = columns.FindIndex(column => ColumnNames.Same(column.Name, keyName));
        if (namesake >= 0)
            columns[namesake] = columns[namesake].Renamed(ColumnNames.Claim(keyName, ColumnNames.Taken(columns)));
        columns.Insert(0, Column.Of(keyName, _rows.Select(KeyCell)));
        return columns;
    }

    private object? KeyCell(JoinedRow row) => row.Left >= 0 ? _left.Key[row.Left] : row.Area;

    /// <summary>Import-AreaData's copy of some column as Area, in a table that is joined by several.</summary>
    private static bool IsSpareArea(AreaTable table, Column column) =>
        table.KeyParts.Count > 1
        && !table.KeyParts.Contains(column)
        && ColumnNames.Same(column.Name, ColumnNames.Area)
        && (RepeatsKey(table, column) || table.Table.HasCopyOf(column));

    /// <summary>
    /// A left column over all rows. Those found only on the right get what the right table knows of it.
    /// </summary>
    private Column Extended(Column column)
    {
        if (column == _left.Periods?.Column)
        {
            if (_right.Periods is { } periods)
                _merged.Add(periods.Column);
            return Column.Of(column.Name, _rows.Select(row => row.Period));
        }
        Column? twin = Twin(column);
        if (twin is not null)
            _merged.Add(twin);
        if (RepeatsKey(_left, column))
            return Column.Of(column.Name, _rows.Select(row => row.Left >= 0 ? column[row.Left] : row.Area));
        if (ColumnNames.Same(column.Name, ColumnNames.Area) && _left.Table.HasCopyOf(column))
            return FormerKey(column);
        return Column.Of(column.Name, _rows.Select(row => row.Left >= 0 ? column[row.Left] : twin?[row.Right]));
    }

    /// <summary>
    /// The Area that an import chose, in a table that is joined by another column. Later cmdlets still take it, so it
    /// must name every row: the join's key replaces it if it repeats, and fills it in the added rows.
    /// </summary>
    private Column FormerKey(Column area)
    {
        int distinct = Enumerable.Range(0, area.Count).Select(area.Text).OfType<string>().Distinct().Count();
        if (distinct < _left.DistinctAreas.Length)
            return Column.Of(area.Name, _rows.Select(row => row.Left >= 0 ? _left.Key.Text(row.Left) : row.Area));
        Column source = _left.Table.Columns.First(other => other != area && other.HasTextsOf(area));
        Column? twin = Twin(source);

        // An added row may be a new period of an area that has a name already.
        Dictionary<string, object?> known = [];
        for (int row = 0; row < area.Count; row++)
            known.TryAdd(_left.Areas[row], area[row]);
        object? Added(JoinedRow row) => known.GetValueOrDefault(row.Area) ?? twin?.Text(row.Right) ?? row.Area;
        return Column.Of(area.Name, _rows.Select(row => row.Left >= 0 ? area[row.Left] : Added(row)));
    }

    /// <summary>The right table's column that says the same as a left one, if any.</summary>
    private Column? Twin(Column column)
    {
        int part = _left.KeyParts.ToList().IndexOf(column);
        if (part >= 0 && _left.KeyParts.Count == _right.KeyParts.Count)
            return _right.KeyParts[part];
        if (_right.Table.Find(column.Name) is not { } namesake || namesake == _right.Periods?.Column)
            return null;
        bool areKeys = RepeatsKey(_left, column) && RepeatsKey(_right, namesake);
        return areKeys || Agree(column, namesake) ? namesake : null;
    }

    private void AddRightColumns(List<Column> columns, RunContext context)
    {
        HashSet<string> taken = ColumnNames.Taken(columns);

        // A joined "area" must not become the key of a table that is keyed by its first column.
        taken.Add(ColumnNames.Area);
        foreach (Column column in _right.Table.Columns.Where(column => !_merged.Contains(column)))
        {
            bool clashes = taken.Contains(column.Name);
            if (clashes && SaysNothingNew(column))
                continue;
            string name = ColumnNames.Claim(column.Name, taken);
            if (clashes)
                context.Warn(
                    $"The joined table's column {Wording.Quote(column.Name)} clashes with the piped table's, "
                        + $"so it is added as {Wording.Quote(name)}."
                );
            columns.Add(Column.Of(name, _rows.Select(row => RightCell(column, row))));
        }
    }

    private object? RightCell(Column column, JoinedRow row)
    {
        if (column == _right.Periods?.Column)
            return row.Period;
        return row.Right >= 0 ? column[row.Right] : null;
    }

    private bool SaysNothingNew(Column right) =>
        IsSpareArea(_right, right) || RepeatsKey(_right, right) || RowNumbers.AreIn(right.Name, () => right);

    private bool Agree(Column left, Column right) =>
        _rows
            .Where(row => row is { Left: >= 0, Right: >= 0 })
            .All(row =>
                left.Text(row.Left) == right.Text(row.Right)
                || left.Read(row.Left).WithPoint == right.Read(row.Right).WithPoint
            );
}
