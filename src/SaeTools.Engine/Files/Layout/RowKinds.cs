using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>The shape that most of a grid's rows have, and how a given row compares with it.</summary>
internal sealed class RowKinds
{
    private const int SampleRows = 400;

    /// <summary>The widest tenth of the rows may have stray cells beside the table.</summary>
    private const int ExtentPercentile = 90;

    /// <summary>A name may stand twice in a header of two rows; a word that stands more often is data.</summary>
    private const int RepeatsOfStandIn = 3;

    private readonly Grid _grid;
    private readonly bool[] _holdsYears;
    private readonly HashSet<(int Column, int Word)> _standIns = [];

    public RowKinds(Grid grid)
    {
        _grid = grid;
        int[] sample = Sample(grid);
        Width = sample.GroupBy(grid.Width).MaxBy(group => (group.Count(), -group.First()))?.Key ?? 0;
        int[] typical = [.. sample.Where(row => grid.Separator is null || grid.Width(row) == Width)];

        int[] extents = [.. typical.Select(grid.Extent).Order()];
        Extent = extents.ElementAtOrDefault(extents.Length * ExtentPercentile / 100);
        IEnumerable<int> positions = Enumerable.Range(0, Extent);
        FirstColumn = positions.FirstOrDefault(column => typical.Any(row => !grid.IsEmpty(row, column)));

        int[] body = typical.Length > 1 ? typical[1..] : typical;
        CellReading[] CellsOf(int column) => [.. body.Select(row => grid.Read(row, column))];
        CellReading[][] columns = [.. positions.Select(CellsOf)];
        foreach (int column in positions)
            _standIns.UnionWith(StandIns(columns[column]).Select(word => (column, word)));
        NumericColumns = [.. positions.Where(column => IsMostlyNumbers(columns[column]))];
        _holdsYears = [.. columns.Select(IsMostlyYears)];
    }

    /// <summary>The commonest number of cells in a row.</summary>
    public int Width { get; }

    /// <summary>The number of columns up to the last that holds anything.</summary>
    public int Extent { get; }

    /// <summary>A table on a worksheet may have a margin of empty columns.</summary>
    public int FirstColumn { get; }

    public int[] NumericColumns { get; }

    /// <summary>Whether the row reaches across the table, as a header does and a title does not.</summary>
    public bool IsWide(int row)
    {
        bool hasEveryCell = _grid.Separator is null || _grid.Width(row) >= Extent;
        bool passesTheMiddle = (_grid.Extent(row) - FirstColumn) * 2 > Extent - FirstColumn;
        return hasEveryCell && passesTheMiddle;
    }

    /// <summary>Whether the row has a number that cannot be a column's name.</summary>
    public bool IsData(int row)
    {
        int years = 0;
        foreach (int column in NumericColumns)
        {
            CellReading cell = _grid.Read(row, column);
            if (cell.Kind == CellKind.Censored || !cell.CouldBeName)
                return true;
            if (cell.IsYear && _holdsYears[column])
                years++;
        }
        return years > 0 && !NumericColumns.Any(column => HoldsWord(row, column));
    }

    /// <summary>Whether the row has words or years where the data has numbers.</summary>
    public bool IsNaming(int row) =>
        !IsData(row) && NumericColumns.Any(column => HoldsWord(row, column) || _grid.Read(row, column).IsYear);

    private static int[] Sample(Grid grid)
    {
        int step = Math.Max(1, grid.RowCount / SampleRows);
        int count = (grid.RowCount + step - 1) / step;
        int[] sample = [.. Enumerable.Range(0, count).Select(i => i * step).Where(row => grid.Filled(row) > 1)];
        return sample.Length == 0 && grid.RowCount > 0 ? [0] : sample;
    }

    /// <summary>The words that a column has in place of numbers, such as s for suppressed.</summary>
    private static IEnumerable<int> StandIns(CellReading[] cells) =>
        cells
            .Where(cell => cell.Kind == CellKind.Text)
            .GroupBy(cell => cell.Word)
            .Where(same => same.Count() >= RepeatsOfStandIn)
            .Select(same => same.Key);

    private static bool IsMostlyNumbers(CellReading[] cells)
    {
        var profile = new ColumnProfile();
        for (int row = 0; row < cells.Length; row++)
            profile.Add(row, cells[row]);
        int filled = cells.Count(cell => cell.Kind != CellKind.Empty);
        return (profile.Numbers > 0 && profile.Texts * 2 <= filled) || profile.IsNumeric;
    }

    private static bool IsMostlyYears(CellReading[] cells) =>
        cells.Count(cell => cell.IsYear) * 2 > cells.Count(cell => cell.Kind == CellKind.Number);

    private bool HoldsWord(int row, int column) =>
        _grid.Read(row, column) is { Kind: CellKind.Text } cell && !_standIns.Contains((column, cell.Word));
}
