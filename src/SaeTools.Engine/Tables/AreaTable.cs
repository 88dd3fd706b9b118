namespace SaeTools.Engine.Tables;

/// <summary>A table whose rows belong to named areas, which turns columns into numbers and says where it cannot.</summary>
public sealed class AreaTable
{
    private readonly int _rowsBefore;
    private readonly PipelineConvention _convention;

    private AreaTable(
        Table table,
        string? area,
        int rowsBefore,
        PipelineConvention convention,
        string what = "the input"
    )
    {
        if (table.RowCount == 0)
            throw new SaeException(
                ErrorId.TooFewAreas,
                $"There are no records in {what}. Give one object per row, for example from Import-AreaData."
            );
        (Table, _rowsBefore, _convention) = (table, rowsBefore, convention);
        string[] names = [.. table.Columns.Select(column => column.Name)];
        Key = table.Columns[
            AreaKey.Find(
                names,
                area,
                index => AreaKey.HoldFractions(Enumerable.Range(0, RowCount).Select(table.Columns[index].Read)),
                table.IsOrdered
            )
        ];
        Areas = new string[RowCount];
        for (int row = 0; row < RowCount; row++)
        {
            Areas[row] = Key.Text(row)
                ?? throw new SaeException(
                    ErrorId.MissingArea,
                    $"Row {rowsBefore + row + 1} has no area in column {Wording.Quote(Key.Name)}. Fill it in, filter the row out, or name another column with -Area."
                );
        }
    }

    public Table Table { get; }

    public Column Key { get; }

    public string[] Areas { get; }

    public int RowCount => Table.RowCount;

    /// <summary>Those of earlier batches included.</summary>
    public int RowsSoFar => _rowsBefore + RowCount;

    /// <summary>A table with one row per area.</summary>
    public static AreaTable OfAreas(Table table, string? area, string what = "the input")
    {
        var result = new AreaTable(table, area, 0, new PipelineConvention(), what);
        var seen = new Dictionary<string, int>(table.RowCount, StringComparer.Ordinal);
        for (int row = 0; row < table.RowCount; row++)
        {
            if (!seen.TryAdd(result.Areas[row], row))
            {
                throw new SaeException(
                    ErrorId.DuplicateArea,
                    $"Area {Wording.Quote(result.Areas[row])} is in rows {seen[result.Areas[row]] + 1} and {row + 1} of {what} (column {Wording.Quote(result.Key.Name)}). "
                        + "Keep one row per area, for example one year with Where-Object, or name the right column with -Area."
                );
            }
        }
        return result;
    }

    /// <summary>Survey records, many to an area; one batch of a stream if it follows <paramref name="previous"/>.</summary>
    public static AreaTable OfUnits(Table table, string? area, AreaTable? previous = null) =>
        previous is null
            ? new AreaTable(table, area, 0, new PipelineConvention())
            : new AreaTable(table, previous.Key.Name, previous.RowsSoFar, previous._convention);

    public string Place(int row) => $"row {_rowsBefore + row + 1} (area {Wording.Quote(Areas[row])})";

    /// <summary>The column as numbers, NaN where there is none. True and false count as 1 and 0.</summary>
    public double[] Numbers(string name, RunContext context, bool isMargin = false)
    {
        Column column = Table.Require(name);
        double[] values = new double[RowCount];
        var profile = new ColumnProfile();
        List<string> censored = [];
        for (int row = 0; row < RowCount; row++)
        {
            CellReading cell = column.Read(row);
            profile.Add(row, cell);
            values[row] = cell.Value(DecimalMark.Point, isMargin) ?? Truth(column, row, cell);
            if (cell.Kind == CellKind.Censored)
                censored.Add(Areas[row]);
        }
        if (_convention.Decide(this, column, profile) == DecimalMark.Comma)
        {
            for (int row = 0; row < RowCount; row++)
                values[row] = column.Read(row).Value(DecimalMark.Comma, isMargin) ?? values[row];
        }
        int huge = Array.FindIndex(values, value => Math.Abs(value) > Limits.Magnitude);
        if (huge >= 0)
            throw Invalid(column.Name, huge, "is too large to compute with. Correct it, or change the units");
        context.WarnAreas(
            censored,
            $"with only a bound, such as 250,000+, in {Wording.Quote(column.Name)}",
            "A censored value counts as missing."
        );
        return values;
    }

    /// <summary>An error about one cell: "Column 'x', row 3 (area 'A'): '-1' " and then the complaint.</summary>
    public SaeException Invalid(string column, int row, string complaint, ErrorId id = ErrorId.InvalidNumber) =>
        new(
            id,
            $"Column {Wording.Quote(column)}, {Place(row)}: {Wording.Quote(Table.Require(column).Text(row))} {complaint}."
        );

    public List<string> AreasWhere(Func<int, bool> test) =>
        [.. Enumerable.Range(0, RowCount).Where(test).Select(row => Areas[row])];

    private double Truth(Column column, int row, CellReading cell)
    {
        if (cell.Kind == CellKind.Number)
            return double.NaN;
        return bool.TryParse(column.Text(row), out bool truth)
            ? truth
                ? 1
                : 0
            : throw Invalid(
                column.Name,
                row,
                "is not a number. Correct or empty the cell, or name it in Import-AreaData -MissingValue; for categories, write factor(...) in the formula"
            );
    }
}
