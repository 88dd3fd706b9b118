namespace SaeTools.Engine.Tables;

/// <summary>What the cells of a column show of its type and its decimal mark. Rows are -1 until one is seen.</summary>
internal sealed class ColumnProfile
{
    /// <summary>A table may have words for suppressed, unreliable, missing and the like. More are categories.</summary>
    private const int MostStandIns = 6;

    private readonly List<int> _firstWords = [];
    private readonly List<double> _firstNumbers = [];

    public int Numbers { get; private set; }

    public int Texts { get; private set; }

    public int Bounds { get; private set; }

    public bool HasCodes { get; private set; }

    /// <summary>The first row that is a number only with a decimal point.</summary>
    public int PointRow { get; private set; } = -1;

    /// <summary>The first row that is a number only with a decimal comma.</summary>
    public int CommaRow { get; private set; } = -1;

    /// <summary>The first row like 1,234.</summary>
    public int AmbiguousCommaRow { get; private set; } = -1;

    /// <summary>The first row like 1.234.</summary>
    public int AmbiguousPointRow { get; private set; } = -1;

    public bool IsNumeric => Numbers > 0 && !HasCodes && (Numbers >= Texts || IsMostlySuppressed);

    /// <summary>A few words in place of most numbers, as against categories such as 1, 2, a, b and c.</summary>
    private bool IsMostlySuppressed =>
        _firstWords.Count <= MostStandIns && (HasFractions || _firstNumbers.Count >= _firstWords.Count);

    private bool HasFractions => PointRow >= 0 || CommaRow >= 0;

    public void Add(int row, in CellReading cell)
    {
        if (cell.Kind == CellKind.Text)
            AddWord(cell.Word);
        if (cell.Kind == CellKind.Censored)
            Bounds++;
        if (cell.Kind != CellKind.Number)
            return;
        Numbers++;
        if (_firstNumbers.Count < MostStandIns && !_firstNumbers.Contains(cell.WithPoint))
            _firstNumbers.Add(cell.WithPoint);
        HasCodes |= cell.LooksLikeCode;
        if (double.IsNaN(cell.WithComma))
            PointRow = First(PointRow, row);
        else if (double.IsNaN(cell.WithPoint))
            CommaRow = First(CommaRow, row);
        else if (Math.Abs(cell.WithPoint) > Math.Abs(cell.WithComma))
            AmbiguousCommaRow = First(AmbiguousCommaRow, row);
        else if (Math.Abs(cell.WithPoint) < Math.Abs(cell.WithComma))
            AmbiguousPointRow = First(AmbiguousPointRow, row);
    }

    private static int First(int seen, int row) => seen < 0 ? row : seen;

    private void AddWord(int word)
    {
        Texts++;
        if (_firstWords.Count <= MostStandIns && !_firstWords.Contains(word))
            _firstWords.Add(word);
    }
}
