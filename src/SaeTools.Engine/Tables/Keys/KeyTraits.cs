namespace SaeTools.Engine.Tables;

/// <summary>What a table's columns hold, as far as it bears on their being its key.</summary>
/// <param name="columnAt">Called only for the columns that have to be looked at.</param>
internal sealed class KeyTraits(IReadOnlyList<string> names, Func<int, Column> columnAt)
{
    /// <summary>Enough cells to tell a column's kind.</summary>
    private const int SampleCells = 5_000;

    /// <summary>Keys stand at the left, and advice should not take long on a wide table.</summary>
    public const int SearchedColumns = 50;

    public IReadOnlyList<string> Names => names;

    /// <summary>Whether the column has a different name or whole number in every row.</summary>
    public bool CouldBeKey(int index) => !HoldsFractions(index) && !Texts(index).Contains(null) && AreDistinct(index);

    public bool HoldsNumbers(int index) => Sample(index).All(cell => cell.Kind != CellKind.Text && !cell.LooksLikeCode);

    public bool HoldsFractions(int index)
    {
        Column column = columnAt(index);
        int cells = Math.Min(column.Count, SampleCells);
        int numbers = 0;
        int texts = 0;
        bool hasFraction = false;
        // Once half of the cells are text, the numbers cannot be the more.
        for (int row = 0; row < cells && 2 * texts < cells; row++)
        {
            CellReading cell = column.Read(row);
            if (cell.Kind == CellKind.Text)
                texts++;
            if (cell.Kind != CellKind.Number)
                continue;
            numbers++;
            hasFraction |= IsFraction(cell.WithPoint) || IsFraction(cell.WithComma);
        }
        return hasFraction && numbers > texts;
    }

    /// <summary>Names and codes come before whole numbers, which may be counts.</summary>
    public string[] Candidates(bool mayRepeat) =>
        [
            .. Labels()
                .Where(index => mayRepeat || AreDistinct(index))
                .OrderBy(HoldsNumbers)
                .Select(index => names[index]),
        ];

    /// <summary>The columns without a gap or a fraction.</summary>
    public int[] Labels() =>
        [
            .. Enumerable
                .Range(0, Math.Min(names.Count, SearchedColumns))
                .Where(index => !HoldsFractions(index) && !Texts(index).Contains(null)),
        ];

    public bool AreDistinct(int index) => Texts(index).All(new HashSet<string?>().Add);

    public bool AreDistinct(int first, int second) =>
        Texts(first).Zip(Texts(second)).All(new HashSet<(string?, string?)>().Add);

    public IEnumerable<string?> Texts(int index)
    {
        Column column = columnAt(index);
        return Enumerable.Range(0, column.Count).Select(column.Text);
    }

    /// <summary>Import-AreaData puts a copy of the key first, as Area.</summary>
    public bool IsCopiedKey(int index) =>
        ColumnNames.Same(names[index], ColumnNames.Area)
        && Enumerable.Range(0, names.Count).Any(other => other != index && columnAt(other).HasTextsOf(columnAt(index)));

    /// <summary>The share of the first cells that are not empty.</summary>
    public double ShareFilled(int index) =>
        Texts(index).Take(SampleCells).DefaultIfEmpty().Average(text => text is null ? 0 : 1);

    private static bool IsFraction(double value) => double.IsFinite(value) && !double.IsInteger(value);

    private IEnumerable<CellReading> Sample(int index)
    {
        Column column = columnAt(index);
        return Enumerable.Range(0, Math.Min(column.Count, SampleCells)).Select(column.Read);
    }
}
