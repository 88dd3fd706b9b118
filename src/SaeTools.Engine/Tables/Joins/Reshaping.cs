namespace SaeTools.Engine.Tables;

/// <summary>
/// Turns a table with a row for each area and variable into one with a column for each variable, and back.
/// </summary>
public static class Reshaping
{
    /// <summary>
    /// One row per area. The first value's columns take the bare names, the others' get a suffix: inc, inc_moe.
    /// </summary>
    public static Table Widen(
        Table input,
        KeyColumns? area,
        string name,
        IReadOnlyList<string> values,
        RunContext context
    )
    {
        AreaTable table = AreaTable.OfUnits(input, area);
        Column names = input.Require(name);
        Column[] spread = [.. values.Select(input.Require).Distinct()];
        if (table.KeyParts.Append(names).Intersect(spread).Any() || names.HasTextsOf(table.Key))
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"The areas ({Wording.Quote(table.Key.Name)}), the names and the values need different columns. "
                    + "Check -Area, -Name and -Value."
            );

        IEnumerable<int> allRows = Enumerable.Range(0, input.RowCount);
        string[] areas = KeyMatcher.SpelledAlike(table.Areas, names.Text);
        int[][] rowsOfAreas = [.. allRows.GroupBy(row => areas[row], (_, rows) => rows.ToArray())];
        string[] variables = [.. allRows.Select(row => Variable(table, names, row)).Distinct()];
        Column[] all = WithArea(table, area);
        bool IsKey(Column column) =>
            table.KeyParts.Contains(column)
            || column.HasTextsOf(table.Key)
            || (area is not null && column == all[0] && column.Name == ColumnNames.Area);
        List<Column> columns = Constants(all.Except([names, .. spread]), IsKey, rowsOfAreas, context);
        long width = columns.Count + (long)variables.Length * spread.Length;
        CheckSize(rowsOfAreas.Length, width, "Check -Name, or filter the rows first.");

        Dictionary<string, int>[] rowsByVariable = [.. rowsOfAreas.Select(rows => RowsByVariable(table, names, rows))];
        IEnumerable<object?> Cells(string variable, Column value) =>
            rowsByVariable.Select(rows => rows.TryGetValue(variable, out int row) ? value[row] : null);

        HashSet<string> taken = ColumnNames.Taken(columns);
        foreach (string variable in variables)
        {
            foreach (Column value in spread)
            {
                string wanted = value == spread[0] ? variable : $"{variable}_{value.Name}";
                columns.Add(Column.Of(FreeName(wanted, taken, context), Cells(variable, value)));
            }
        }
        return new Table(columns, rowsOfAreas.Length);
    }

    /// <summary>One row per area and matching column, with the other columns repeated.</summary>
    public static Table Lengthen(Table input, KeyColumns? area, Func<string, bool> matches, string name, string value)
    {
        AreaTable table = AreaTable.OfUnits(input, area);
        Column[] all = WithArea(table, area);
        bool IsKey(Column column) => table.KeyParts.Contains(column) || column.HasTextsOf(table.Key);
        Column[] stacked = [.. all.Where(column => matches(column.Name) && !IsKey(column))];
        if (stacked.Length == 0)
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"Only the areas' key, {Wording.Quote(table.Key.Name)}, matches -Column. Name the key with -Area."
            );
        Column[] kept = [.. all.Except(stacked)];
        HashSet<string> taken = ColumnNames.Taken(kept);
        if (Array.Find([name, value], wanted => !taken.Add(wanted)) is { } clash)
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"The name {Wording.Quote(clash)} is taken by another column. Give -Name and -Value free names."
            );
        CheckSize((long)input.RowCount * stacked.Length, kept.Length + 2, "Convert fewer columns or rows.");

        object[] labels = Labels(stacked);
        IEnumerable<int> rows = Enumerable.Range(0, input.RowCount);
        Column[] columns =
        [
            .. kept.Select(column => Column.Of(column.Name, rows.SelectMany(row => stacked.Select(_ => column[row])))),
            Column.Of(name, rows.SelectMany(_ => labels)),
            Column.Of(value, rows.SelectMany(row => stacked.Select(column => column[row]))),
        ];
        return new Table(columns, input.RowCount * stacked.Length);
    }

    /// <summary>
    /// The table's columns. A key that the user named comes first as Area, where later cmdlets look for it.
    /// </summary>
    private static Column[] WithArea(AreaTable table, KeyColumns? named)
    {
        IReadOnlyList<Column> columns = table.Table.Columns;
        if (named is null || table.KeyParts.Any(part => ColumnNames.Same(part.Name, ColumnNames.Area)))
            return [.. columns];

        // A period tells rows apart, but is no part of the area's name.
        bool hasPeriod = table.KeyParts.Count > 1 && Periods.SeemToBeIn(table.KeyParts[^1]);
        AreaTable areas = hasPeriod ? AreaTable.OfUnits(table.Table, new KeyColumns(named.Names.SkipLast(1))) : table;
        Column key = Column.Of(ColumnNames.Area, areas.Areas);
        if (table.Table.Find(ColumnNames.Area) is not { } former)
            return [key, .. columns];
        if (former.HasTextsOf(key) || table.Table.HasCopyOf(former))
            return [key, .. columns.Except([former])];
        Column renamed = former.Renamed(ColumnNames.Claim(former.Name, ColumnNames.Taken(columns)));
        return [key, .. columns.Select(column => column == former ? renamed : column)];
    }

    /// <summary>The columns that have one value for each area, with a row for each.</summary>
    private static List<Column> Constants(
        IEnumerable<Column> columns,
        Func<Column, bool> isKey,
        int[][] rowsOfAreas,
        RunContext context
    )
    {
        List<Column> constants = [];
        List<string> varying = [];
        foreach (Column column in columns)
        {
            bool isConstant =
                isKey(column) || rowsOfAreas.All(rows => rows.All(row => column.Text(row) == column.Text(rows[0])));
            if (isConstant)
                constants.Add(Column.Of(column.Name, rowsOfAreas.Select(rows => column[rows[0]])));
            else if (!RowNumbers.AreIn(column.Name, () => column))
                varying.Add(column.Name);
        }
        if (varying.Count > 0)
            context.Warn(
                $"Columns that vary within an area are left out: {Wording.FirstFew(varying)}. "
                    + "To keep one, add it to -Value."
            );
        return constants;
    }

    private static string FreeName(string wanted, HashSet<string> taken, RunContext context)
    {
        string free = ColumnNames.Claim(wanted, taken);
        if (free != wanted)
            context.Warn($"The name {Wording.Quote(wanted)} is taken, so that column is {Wording.Quote(free)}.");
        return free;
    }

    private static string Variable(AreaTable table, Column names, int row) =>
        PeriodText.Of(names, row)
        ?? throw new SaeException(
            ErrorId.InvalidArgument,
            $"Column {Wording.Quote(names.Name)}, {table.Place(row)}: there is no name. "
                + "Fill it in, or filter the row out."
        );

    private static Dictionary<string, int> RowsByVariable(AreaTable table, Column names, int[] rows)
    {
        Dictionary<string, int> rowOf = [];
        foreach (int row in rows)
        {
            string variable = Variable(table, names, row);
            if (!rowOf.TryAdd(variable, row))
                throw new SaeException(
                    ErrorId.DuplicateArea,
                    $"Area {Wording.Quote(table.Areas[row])} has {Wording.Quote(variable)} in rows "
                        + $"{rowOf[variable] + 1} and {row + 1} (column {Wording.Quote(table.Key.Name)}). "
                        + "Keep one with Where-Object, or give -Area the columns that tell them apart, "
                        + "as in -Area Area, year."
                );
        }
        return rowOf;
    }

    /// <summary>Years become numbers, as they would be in a long file.</summary>
    private static object[] Labels(Column[] columns)
    {
        CellReading[] cells = [.. columns.Select(column => NumberText.Read(column.Name))];
        bool areNumbers =
            columns.All(column => column.Name.All(char.IsAsciiDigit)) && !cells.Any(cell => cell.LooksLikeCode);
        return areNumbers
            ? [.. cells.Select(cell => (object)cell.WithPoint)]
            : [.. columns.Select(column => column.Name)];
    }

    private static void CheckSize(long rows, long columns, string mend)
    {
        if (rows > Limits.Rows)
            throw Limits.Exceeded("The result", Limits.Rows, "rows", mend);
        if (columns > Limits.Columns)
            throw Limits.Exceeded("The result", Limits.Columns, "columns", mend);
        if (rows * columns > Limits.Cells)
            throw Limits.Exceeded("The result", Limits.Cells, "cells", mend);
    }
}
