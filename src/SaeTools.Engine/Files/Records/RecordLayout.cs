using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>What the rows in a grid show about the records: their columns' types, and the decimal mark.</summary>
internal sealed class RecordLayout
{
    private readonly ImportOptions _options;
    private readonly char? _separator;
    private readonly ColumnProfile?[] _profiles;

    private RecordLayout(Grid grid, List<SourceColumn> columns, char? separator, ImportOptions options)
    {
        _options = options;
        _separator = separator;
        Grid = grid;
        Columns = columns;
        Names = [.. Columns.Select(column => column.Name)];
        _profiles = new ColumnProfile?[Columns.Count];
    }

    public Grid Grid { get; }

    public IReadOnlyList<SourceColumn> Columns { get; }

    public IReadOnlyList<string> Names { get; }

    public int RowCount => Columns[0].RowCount;

    /// <summary>
    /// Whether each column is one whole field of the rows, and not part of one or a section's heading.
    /// </summary>
    public bool IsPlain => Positions.Select(Field).Where(index => index >= 0).Distinct().Count() == Columns.Count;

    /// <summary>Whether a cell of these rows is a number under one decimal mark only.</summary>
    public bool SettlesMark =>
        Positions.Where(HoldsNumbers).Any(column => Profile(column) is not { PointRow: < 0, CommaRow: < 0 });

    private IEnumerable<int> Positions => Enumerable.Range(0, Names.Count);

    public static RecordLayout Of(Grid grid, ImportOptions options, RunContext context) =>
        new(grid, GridTable.Columns(grid, options, context), grid.Separator, options);

    public static RecordLayout Of(JsonTable json, ImportOptions options) =>
        new(json.Grid, json.Columns, JsonTable.Separator, options);

    public int Line(int row) => Columns[0].Line(row);

    public int Field(int column) => Columns[column].Index;

    /// <summary>The columns that hold numbers, or nothing so far.</summary>
    public int[] ColumnsWithoutWords() => [.. Positions.Where(MayHoldNumbers)];

    public CellParser Parser((int Index, ColumnUse Use)[] wanted, Func<long, DecimalMark> decideMark)
    {
        var rules = new CellRules(Grid, _options, Grid.Separator is null ? "row" : "line", decideMark);
        return new CellParser([.. wanted.Select(request => (Names[request.Index], Settle(request)))], rules);
    }

    /// <param name="later">Cells like 1,234 from below these rows.</param>
    public DecimalMark DecideMark(IEnumerable<CitedCell> later, RunContext context)
    {
        IEnumerable<int> numeric = Positions.Where(HoldsNumbers);
        IEnumerable<SourceColumn> laterColumns = later.Select(AsColumn);
        return FileConvention.Decide(
            [
                .. numeric.Select(column => (Columns[column], Profile(column))),
                .. laterColumns.Select(column => (column, ProfileOf(column))),
            ],
            _separator,
            context
        );
    }

    private ColumnUse Settle((int Index, ColumnUse Use) request) =>
        request.Use == ColumnUse.AsFound && !MayHoldNumbers(request.Index) ? ColumnUse.Label : request.Use;

    /// <summary>Short markers alone may be words: F for female, NA for Namibia.</summary>
    private bool MayHoldNumbers(int column)
    {
        if (Profile(column) is not { Numbers: 0, Texts: 0 })
            return HoldsNumbers(column);
        if (Bands.AreIn(Columns[column], Profile(column)))
            return false;
        string[] markers = [.. Enumerable.Range(0, RowCount).Select(Columns[column].Text).Where(text => text != "")];
        return markers.Length == 0 || !markers.All(NumberText.CouldBeWord);
    }

    private bool HoldsNumbers(int column) =>
        Profile(column).IsNumeric && !Bands.AreIn(Columns[column], Profile(column));

    private ColumnProfile Profile(int column) => _profiles[column] ??= ProfileOf(Columns[column]);

    private static ColumnProfile ProfileOf(SourceColumn column)
    {
        var profile = new ColumnProfile();
        for (int row = 0; row < column.RowCount; row++)
            profile.Add(row, column.Read(row));
        return profile;
    }

    private SourceColumn AsColumn(CitedCell cell)
    {
        var grid = new Grid([]) { Separator = Grid.Separator };
        grid.Add(cell.Text);
        grid.EndRow((int)Math.Min(cell.Line, int.MaxValue));
        return new SourceColumn(grid, 0, 1, 0, cell.Column);
    }
}
