namespace SaeTools.Engine.Tables;

/// <summary>
/// A table whose rows belong to named areas, which turns columns into numbers and says where it cannot.
/// </summary>
public sealed class AreaTable
{
    private readonly int _rowsBefore;
    private readonly PipelineConvention _convention;

    /// <summary>The columns whose stand-ins have been reported, in this batch or an earlier one.</summary>
    private readonly HashSet<(string Column, RunContext Context)> _reported;
    private string[]? _areasOfCells;

    private AreaTable(Table table, KeyColumns? area, string what, bool areUnits, AreaTable? previous = null)
    {
        if (table.RowCount == 0)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"There are no records in {what}. Give one object per row, for example from Import-AreaData."
            );
        Table = table;
        _rowsBefore = previous?.RowsSoFar ?? 0;
        _convention = previous?._convention ?? new PipelineConvention();
        _reported = previous?._reported ?? [];
        KeyParts = area is null ? [DefaultKey(table, areUnits)] : [.. area.Names.Select(table.Require)];
        KeyColumns = new KeyColumns(KeyParts.Select(part => part.Name));
        Key = KeyParts.Count == 1 ? KeyParts[0] : KeyJoiner.Join(KeyParts, KeyColumns.ToString());
        Areas = new string[RowCount];
        for (int row = 0; row < RowCount; row++)
            Areas[row] = Key.Text(row) ?? throw MissingArea(row, areUnits);
    }

    public Table Table { get; }

    /// <summary>The areas' names. For a key of several columns it is made from them, and is not in the table.</summary>
    public Column Key { get; }

    /// <summary>The table's columns that make the key.</summary>
    public IReadOnlyList<Column> KeyParts { get; }

    /// <summary>Their names, to open another table by the same key.</summary>
    public KeyColumns KeyColumns { get; }

    /// <summary>Each row's area, spelled alike in all its periods and cells.</summary>
    public string[] Areas { get; private set; }

    /// <summary>Null unless the table was opened by area and period.</summary>
    public Periods? Periods { get; private set; }

    /// <summary>Null unless the table was opened by area and cell.</summary>
    public Subgroups? Subgroups { get; private set; }

    /// <summary>Each area once, in order of first appearance. Not for a table of survey records.</summary>
    public string[] DistinctAreas => Periods?.AreaNames ?? _areasOfCells ?? Areas;

    /// <summary>Each row's index in <see cref="DistinctAreas"/>.</summary>
    public int[] AreaOf => field ??= Periods?.AreaOf ?? Periods.Number(Areas).Indexes;

    public int RowCount => Table.RowCount;

    /// <summary>Those of earlier batches included.</summary>
    public int RowsSoFar => _rowsBefore + RowCount;

    /// <summary>A table with one row per area.</summary>
    public static AreaTable OfAreas(Table table, KeyColumns? area, string what = "the input")
    {
        var result = new AreaTable(table, area, what, areUnits: false);
        if (FirstRepeat(result.Areas) is not (int first, int second))
            return result;
        Column? period = table.Columns.FirstOrDefault(column => Periods.CompleteTheKey(column, result.Areas));
        string byPeriod = period is null
            ? ""
            : $" Invoke-FayHerriot and Join-AreaData also take -Period {Wording.Quote(period.Name)}.";
        throw new SaeException(
            ErrorId.DuplicateArea,
            $"Area {Wording.Quote(result.Areas[first])} is in rows {first + 1} and {second + 1} of {what} "
                + $"(column {Wording.Quote(result.Key.Name)}). Keep one row per area, for example one year with "
                + "Where-Object, or name the right column with -Area."
                + (period is null ? KeySuggestion.For(table) : byPeriod)
        );
    }

    /// <summary>A table with one row per area and period, in two periods or more.</summary>
    public static AreaTable OfPeriods(Table table, KeyColumns? area, string period, string what = "the input")
    {
        AreaTable result = OfAnyPeriods(table, area, period, what);
        result.RequireSeveralPeriods();
        return result;
    }

    /// <summary>A table with one row per area and cell and, if a period is named, per period.</summary>
    public static AreaTable OfCells(
        Table table,
        KeyColumns? area,
        string? period,
        IReadOnlyList<string> by,
        string what = "the input"
    )
    {
        var result = new AreaTable(table, area, what, areUnits: false);
        result.Periods = period is null ? null : result.ReadPeriods(period, what);
        var cells = new Subgroups(result, by);
        if (cells.Columns.FirstOrDefault(result.NamesAreasOrPeriods) is { } twice)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"Column {Wording.Quote(twice.Name)} names the areas or the periods of {what}, so it cannot be in -By "
                    + "too. Leave it out of -By, or name the areas' column with -Area."
            );
        }
        result.Subgroups = cells;
        result.SpellAlike(row => (result.Periods?.Step[row], cells.Of[row]));
        result._areasOfCells = Periods.Number(result.Areas).Distinct;

        (int, int, int) Site(int row) => (result.AreaOf[row], result.Periods?.Step[row] ?? 0, cells.Of[row]);
        if (FirstRepeat([.. Enumerable.Range(0, table.RowCount).Select(Site)]) is not (int first, int second))
            return result;
        throw new SaeException(
            ErrorId.DuplicateArea,
            $"Rows {first + 1} and {second + 1} of {what} are both {Wording.Quote(result.RowName(first))}. "
                + "Name every column that tells an area's rows apart in -By or -Period, or keep one of the rows."
        );
    }

    /// <summary>
    /// Survey records, many to an area; one batch of a stream if it follows <paramref name="previous"/>. A key of
    /// several columns is padded batch by batch, so a stream tells its areas apart with a <see cref="KeyJoiner"/>.
    /// </summary>
    public static AreaTable OfUnits(Table table, KeyColumns? area, AreaTable? previous = null) =>
        new(table, previous?.KeyColumns ?? area, "the input", areUnits: true, previous);

    public string Place(int row)
    {
        string period = Periods is null ? "" : $", period {Wording.Quote(Periods.Label(row))}";
        string cell = Subgroups is null ? "" : $", cell {Wording.Quote(Subgroups.Label(row))}";
        return $"row {_rowsBefore + row + 1} (area {Wording.Quote(Areas[row])}{period}{cell})";
    }

    /// <summary>What a warning calls the row: its area, and its cell and period if it has them.</summary>
    public string RowName(int row)
    {
        string name = Subgroups is null ? Areas[row] : $"{Areas[row]} ({Subgroups.Label(row)})";
        return Periods is null ? name : $"{name} in {Periods.Label(row)}";
    }

    /// <summary>The column as numbers, NaN where there is none. True and false count as 1 and 0.</summary>
    public double[] Numbers(string name, RunContext context, bool isMargin = false)
    {
        Column column = Table.Require(name);
        List<int> censored = [];
        double[] values = column.PlainNumbers() ?? ReadCells(column, isMargin, censored);
        foreach (int row in AnnotatedBounds(column))
        {
            values[row] = double.NaN;
            censored.Add(row);
        }
        if (StandIns.Doubt(column, isMeasured: true) is { } doubt)
        {
            lock (_reported)
            {
                if (_reported.Add((column.Name, context)))
                    context.Warn(doubt);
            }
        }
        int huge = Array.FindIndex(values, value => Math.Abs(value) > Limits.Magnitude);
        if (huge >= 0)
            throw Invalid(column.Name, huge, "is too large to compute with. Correct it, or change the units");
        context.WarnAreas(
            [.. censored.Distinct().Select(RowName)],
            $"with only a bound, such as 250,000+, in {Wording.Quote(column.Name)}",
            "A censored value counts as missing."
        );
        return values;
    }

    /// <summary>Refuses the first of a column's numbers that is below 0.</summary>
    public void RequireNoNegative(string column, double[] values, string complaint, ErrorId id = ErrorId.InvalidNumber)
    {
        int negative = Array.FindIndex(values, value => value < 0);
        if (negative >= 0)
            throw Invalid(column, negative, complaint, id);
    }

    /// <summary>An error about one cell: "Column 'x', row 3 (area 'A'): '-1' " and then the complaint.</summary>
    public SaeException Invalid(string column, int row, string complaint, ErrorId id = ErrorId.InvalidNumber) =>
        new(
            id,
            $"Column {Wording.Quote(column)}, {Place(row)}: "
                + $"{Wording.Quote(Table.Require(column).Text(row))} {complaint}."
        );

    public List<string> AreasWhere(Func<int, bool> test) =>
        [.. Enumerable.Range(0, RowCount).Where(test).Select(RowName)];

    internal static AreaTable OfAnyPeriods(Table table, KeyColumns? area, string period, string what)
    {
        var result = new AreaTable(table, area, what, areUnits: false);
        result.Periods = result.ReadPeriods(period, what);
        result.SpellAlike(row => result.Periods.Step[row]);
        Periods periods = result.Periods;
        if (FirstRepeat([.. periods.AreaOf.Zip(periods.Step)]) is not (int first, int second))
            return result;
        throw new SaeException(
            ErrorId.DuplicateArea,
            $"Area {Wording.Quote(result.Areas[first])} has period {Wording.Quote(periods.Label(first))} in rows "
                + $"{first + 1} and {second + 1} of {what} (columns {Wording.Quote(result.Key.Name)} and "
                + $"{Wording.Quote(periods.Column.Name)}). Keep one row per area and period, for example one "
                + "indicator with Where-Object, or name the right columns with -Area and -Period."
        );
    }

    internal void RequireSeveralPeriods()
    {
        if (Periods is { Count: 1 } only)
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"Column {Wording.Quote(only.Column.Name)} has one period only, {Wording.Quote(only.Label(0))}. "
                    + "Add the rows of other periods, or leave out -Period."
            );
    }

    /// <summary>A code may lose its zero, or a name its capitals, from one year's file to the next.</summary>
    private void SpellAlike<TSlot>(Func<int, TSlot> slotOf)
    {
        string[] alike = KeyMatcher.SpelledAlike(Areas, slotOf);
        if (alike == Areas)
            return;
        Areas = alike;
        Periods = Periods is null ? null : new Periods(this, Periods.Column.Name);
    }

    private Periods ReadPeriods(string period, string what)
    {
        var periods = new Periods(this, period);
        if (KeyParts.Contains(periods.Column) || periods.Column.HasTextsOf(Key))
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"Column {Wording.Quote(periods.Column.Name)} cannot name both the periods and the areas of {what}. "
                    + "Name the areas' column with -Area."
            );
        return periods;
    }

    private bool NamesAreasOrPeriods(Column column) => KeyParts.Contains(column) || column == Periods?.Column;

    private static (int First, int Second)? FirstRepeat<T>(T[] keys)
        where T : notnull
    {
        var seen = new Dictionary<T, int>(keys.Length);
        for (int row = 0; row < keys.Length; row++)
        {
            if (!seen.TryAdd(keys[row], row))
                return (seen[keys[row]], row);
        }
        return null;
    }

    private static Column DefaultKey(Table table, bool areUnits)
    {
        var finder = new KeyFinder(table);
        if (table.Columns.Count == 0 || (!table.IsOrdered && finder.NamedArea() < 0))
            throw new SaeException(
                ErrorId.ColumnNotFound,
                "The input has no column 'Area', and a hashtable has no first column. "
                    + "Name the areas' column with -Area."
            );
        int index = finder.Likeliest(areUnits);
        return finder.Objection(index, mayRepeat: areUnits) is { } objection
            ? throw new SaeException(ErrorId.ColumnNotFound, objection)
            : table.Columns[index];
    }

    /// <param name="censored">Gets the rows that hold only a bound.</param>
    private double[] ReadCells(Column column, bool isMargin, List<int> censored)
    {
        double[] values = new double[RowCount];
        var profile = new ColumnProfile();
        for (int row = 0; row < RowCount; row++)
        {
            CellReading cell = column.Read(row);
            profile.Add(row, cell);
            values[row] = cell.Value(DecimalMark.Point, isMargin) ?? Truth(column, row, cell);
            if (cell.Kind == CellKind.Censored)
                censored.Add(row);
        }
        if (_convention.Decide(this, column, profile) == DecimalMark.Comma)
        {
            for (int row = 0; row < RowCount; row++)
                values[row] = column.Read(row).Value(DecimalMark.Comma, isMargin) ?? values[row];
        }
        return values;
    }

    private SaeException MissingArea(int row, bool areUnits)
    {
        // Dropping survey records would change the design's variances.
        string mend = areUnits
            ? "Fill it in (any label will do for records in no area)"
            : "Fill it in, filter the row out";
        Column empty = KeyParts.First(part => part.Text(row) is null);
        return new SaeException(
            ErrorId.MissingArea,
            $"Row {_rowsBefore + row + 1} has no area in column {Wording.Quote(empty.Name)}. "
                + $"{mend}, or name another column with -Area."
        );
    }

    /// <summary>The rows where a Census estimate is a stand-in, as the annotation beside it says.</summary>
    private IEnumerable<int> AnnotatedBounds(Column estimates) =>
        ColumnNames.CensusAnnotation(estimates.Name) is { } name && Table.Find(name) is { } notes
            ? Enumerable.Range(0, RowCount).Where(row => NumberText.IsBoundNote(notes.Text(row)))
            : [];

    private double Truth(Column column, int row, CellReading cell)
    {
        if (cell.Kind == CellKind.Number)
            return double.NaN;
        if (bool.TryParse(column.Text(row), out bool truth))
            return truth ? 1 : 0;
        throw Invalid(
            column.Name,
            row,
            "is not a number. Correct or empty the cell, or name it in Import-AreaData -MissingValue; "
                + "for categories, write factor(...) in the formula"
        );
    }
}
