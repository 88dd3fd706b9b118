using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>One pass over a file's column, which serves as its conversion if the decimal mark proves right.</summary>
internal sealed class ColumnScan
{
    /// <summary>What German and Brazilian offices write for no value, beside the dash that they write for 0.</summary>
    private static readonly string[] SignsBesideZero = [".", "..", "...", "…", "x", "X", "/"];

    private readonly HashSet<string> _zeros;
    private readonly Dictionary<string, int> _markerRows = [];
    private readonly List<int> _censoredRows = [];

    public ColumnScan(SourceColumn column, DecimalMark mark, IReadOnlyList<string> zeros)
    {
        _zeros = new HashSet<string>(zeros.Select(PlainDash), StringComparer.OrdinalIgnoreCase);
        Column = column;
        Mark = mark;
        Values = new double[column.RowCount];
        bool? isMargin = null;
        for (int row = 0; row < Values.Length; row++)
        {
            CellReading cell = column.Read(row);
            if (IsZero(row, cell))
            {
                HasZeros = true;
                continue;
            }
            if (cell.Kind == CellKind.Controlled)
                isMargin ??= ColumnNames.IsMargin(column.Name);
            Add(row, cell, cell.Value(mark, isMargin == true));
        }
        HasFractions = Array.Exists(Values, value => double.IsFinite(value) && !double.IsInteger(value));
        if (_censoredRows.Count > 0 && Bands.AreNamedBy(column.Name))
            OpenBands.AddRange(_censoredRows);
        else
            Censored.AddRange(_censoredRows.Select(row => CensoredCells.Of(column.Text(row), row, this)!.Value));
    }

    public SourceColumn Column { get; }

    public DecimalMark Mark { get; }

    /// <summary>Of the cells that -ZeroValue does not name.</summary>
    public ColumnProfile Profile { get; } = new();

    public double[] Values { get; }

    /// <summary>The rows of the cells that are neither numbers nor markers.</summary>
    public List<int> Strays { get; } = [];

    public List<CensoredCell> Censored { get; } = [];

    /// <summary>The rows of labels such as 85+ among single years of age.</summary>
    public List<int> OpenBands { get; } = [];

    public bool HasFractions { get; }

    public bool HasZeros { get; }

    /// <summary>The first row of a dash that was read as no value, or -1.</summary>
    public int DashRow => _markerRows.GetValueOrDefault("-", -1);

    public bool HasSignBesideZero => SignsBesideZero.Any(_markerRows.ContainsKey);

    public static string PlainDash(string text) => text.Trim() is "–" or "—" ? "-" : text.Trim();

    private bool IsZero(int row, in CellReading cell) =>
        _zeros.Count > 0
        && (cell.Kind != CellKind.Empty || _zeros.Contains(""))
        && _zeros.Contains(PlainDash(Column.Text(row)));

    private void Add(int row, in CellReading cell, double? value)
    {
        Profile.Add(row, cell);
        Values[row] = value ?? double.NaN;
        if (value is null)
            Strays.Add(row);
        else if (cell.Kind == CellKind.Censored)
            _censoredRows.Add(row);
        else if (cell.Kind == CellKind.Marker)
            _markerRows.TryAdd(PlainDash(Column.Text(row)), row);
    }
}
