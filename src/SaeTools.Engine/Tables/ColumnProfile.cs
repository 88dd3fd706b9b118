namespace SaeTools.Engine.Tables;

/// <summary>What the cells of a column show of its type and its decimal mark. Rows are -1 until one is seen.</summary>
internal sealed class ColumnProfile
{
    public int Numbers { get; private set; }

    public int Texts { get; private set; }

    public bool HasCodes { get; private set; }

    /// <summary>The first row that is a number only with a decimal point.</summary>
    public int PointRow { get; private set; } = -1;

    /// <summary>The first row that is a number only with a decimal comma.</summary>
    public int CommaRow { get; private set; } = -1;

    /// <summary>The first row like 1,234.</summary>
    public int AmbiguousCommaRow { get; private set; } = -1;

    /// <summary>The first row like 1.234.</summary>
    public int AmbiguousPointRow { get; private set; } = -1;

    public bool IsNumeric => Numbers > 0 && Numbers >= Texts && !HasCodes;

    public void Add(int row, in CellReading cell)
    {
        if (cell.Kind == CellKind.Text)
            Texts++;
        if (cell.Kind != CellKind.Number)
            return;
        Numbers++;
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
}
