using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>The shape that most of a grid's rows have, and how a given row compares with it.</summary>
internal sealed class RowKinds
{
    private const int SampleRows = 400;

    private readonly Grid _grid;
    private readonly bool[] _holdsYears;

    public RowKinds(Grid grid)
    {
        _grid = grid;
        int step = Math.Max(1, grid.RowCount / SampleRows);
        int[] sample =
        [
            .. Enumerable
                .Range(0, (grid.RowCount + step - 1) / step)
                .Select(i => i * step)
                .Where(row => grid.Filled(row) > 1),
        ];
        if (sample.Length == 0)
            sample = grid.RowCount > 0 ? [0] : [];
        Width = sample.GroupBy(grid.Width).MaxBy(group => (group.Count(), -group.First()))?.Key ?? 0;
        int[] typical = [.. sample.Where(row => grid.Separator is null || grid.Width(row) == Width)];
        // The widest tenth may be stray cells beside the table.
        Extent = typical.Select(grid.Extent).Order().ElementAtOrDefault(typical.Length * 9 / 10);
        FirstColumn = Math.Max(
            0,
            Enumerable.Range(0, Extent).FirstOrDefault(column => typical.Any(row => !grid.IsEmpty(row, column)))
        );

        int[] body = typical[(typical.Length > 1 ? 1 : 0)..];
        CellReading[][] columns =
        [
            .. Enumerable.Range(0, Extent).Select(column => body.Select(row => grid.Read(row, column)).ToArray()),
        ];
        NumericColumns = [.. Enumerable.Range(0, Extent).Where(column => IsMostlyNumbers(columns[column]))];
        _holdsYears =
        [
            .. columns.Select(cells => cells.Count(IsYear) * 2 > cells.Count(cell => cell.Kind == CellKind.Number)),
        ];
    }

    /// <summary>The commonest number of cells in a row.</summary>
    public int Width { get; }

    /// <summary>The number of columns up to the last that holds anything.</summary>
    public int Extent { get; }

    /// <summary>A table on a worksheet may have a margin of empty columns.</summary>
    public int FirstColumn { get; }

    public int[] NumericColumns { get; }

    public static bool CouldBeName(CellReading cell) => cell.Kind != CellKind.Number || IsYear(cell);

    /// <summary>Whether the row reaches across the table, as a header does and a title does not.</summary>
    public bool IsWide(int row) =>
        (_grid.Separator is null || _grid.Width(row) >= Extent)
        && (_grid.Extent(row) - FirstColumn) * 2 > Extent - FirstColumn;

    /// <summary>Whether the row has a number that cannot be a column's name.</summary>
    public bool IsData(int row)
    {
        int years = 0;
        foreach (int column in NumericColumns)
        {
            CellReading cell = _grid.Read(row, column);
            if (cell.Kind == CellKind.Censored || (cell.Kind == CellKind.Number && !IsYear(cell)))
                return true;
            years += cell.Kind == CellKind.Number && _holdsYears[column] ? 1 : 0;
        }
        return years > 0 && Words(row) == 0;
    }

    /// <summary>Whether the row has words or years where the data has numbers.</summary>
    public bool IsNaming(int row) =>
        !IsData(row) && NumericColumns.Any(column => _grid.Read(row, column).Kind is CellKind.Text or CellKind.Number);

    public int Words(int row) => NumericColumns.Count(column => _grid.Read(row, column).Kind == CellKind.Text);

    /// <summary>Whether the row could be data of any table: two cells or more, and a number after the first.</summary>
    public bool HasNumbers(int row) =>
        _grid.Filled(row) > 1
        && Enumerable.Range(1, _grid.Width(row) - 1).Any(column => !CouldBeName(_grid.Read(row, column)));

    private static bool IsMostlyNumbers(CellReading[] cells) =>
        cells.Any(cell => cell.Kind == CellKind.Number)
        && cells.Count(cell => cell.Kind == CellKind.Text) * 2 <= cells.Count(cell => cell.Kind != CellKind.Empty);

    private static bool IsYear(CellReading cell) =>
        cell.WithPoint == cell.WithComma
        && cell.WithPoint is >= 1900 and <= 2100
        && cell.WithPoint % 1 == 0
        && !cell.LooksLikeCode;
}
