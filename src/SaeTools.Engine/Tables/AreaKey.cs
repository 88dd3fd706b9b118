namespace SaeTools.Engine.Tables;

/// <summary>Finds the column that names the areas.</summary>
internal static class AreaKey
{
    private const int SampleCells = 5_000;

    /// <summary>The named column; else "Area", unless it holds fractions (then it is a surface); else the first.</summary>
    public static int Find(
        IReadOnlyList<string> names,
        string? given,
        Func<int, bool> holdsFractions,
        bool isOrdered = true
    )
    {
        int index = names.ToList().FindIndex(name => ColumnNames.Same(name, given ?? ColumnNames.Area));
        if (given is not null)
            return index >= 0 ? index : throw ColumnNames.NotFound(given, names);
        if (index >= 0 && !holdsFractions(index))
            return index;
        return isOrdered && names.Count > 0
            ? 0
            : throw new SaeException(
                ErrorId.ColumnNotFound,
                "The input has no column 'Area', and a hashtable has no first column. Name the areas' column with -Area."
            );
    }

    public static bool HoldFractions(IEnumerable<CellReading> cells)
    {
        bool found = false;
        int balance = 0;
        foreach (CellReading cell in cells.Take(SampleCells))
        {
            balance +=
                cell.Kind == CellKind.Number ? 1
                : cell.Kind == CellKind.Text ? -1
                : 0;
            found |=
                cell.Kind == CellKind.Number && (cell.WithPoint % 1 is > 0 or < 0 || cell.WithComma % 1 is > 0 or < 0);
        }
        return found && balance > 0;
    }
}
