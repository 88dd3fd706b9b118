namespace SaeTools.Engine.Tables;

/// <summary>What the user has said of the keys of a join. Whatever is null is detected.</summary>
/// <param name="Period">The periods' column, in either table or in both.</param>
public sealed record JoinKeys(KeyColumns? Left, KeyColumns? Right, string? Period)
{
    /// <summary>Opens both tables, each by area or by area and period.</summary>
    /// <param name="rightName">What messages call the right table.</param>
    public (AreaTable Left, AreaTable Right) Open(Table left, Table right, string rightName, RunContext context)
    {
        if (Period is not null && right.Find(Period) is null)
            left.Require(Period);
        KeyColumns? rightKey = Right ?? Borrowed(Left, right);
        KeyColumns? leftKey = Left ?? Borrowed(Right, left);

        AreaTable piped = Open(left, leftKey, "the input", left.Columns);

        // Only a period that both tables have excuses a repeat on the right: otherwise it would multiply the rows.
        Column? shared = piped.Periods is { } periods ? right.Find(periods.Column.Name) : null;
        AreaTable joined = Open(right, rightKey, rightName, shared is null ? [] : [shared]);
        Table agreed = LabelAgreement.OfJoin(piped, joined, context);
        if (agreed != right)
            joined = Open(agreed, rightKey, rightName, shared is null ? [] : [agreed.Require(shared.Name)]);
        if (Left is null && Right is null && IsKeyedByRow(piped) && IsKeyedByRow(joined))
            context.Warn(
                "Both tables have no key but their row numbers, so rows are paired by position. "
                    + "If that is meant, name those columns with -On and -Area."
            );
        if (piped.Periods is not null || joined.Periods is not null)
            context.Note($"Periods: column {Wording.Quote((piped.Periods ?? joined.Periods)!.Column.Name)}.");
        return (piped, joined);
    }

    /// <summary>A key of several columns need be named only once if both tables have them.</summary>
    private static KeyColumns? Borrowed(KeyColumns? other, Table table) =>
        other?.Names.Count > 1 ? other.IfIn(table) : null;

    /// <summary>
    /// Whether the key has no column of its own but row numbers, and the copy that an import calls Area.
    /// </summary>
    private static bool IsKeyedByRow(AreaTable table)
    {
        bool IsSource(Column column) => column.Name != ColumnNames.Area && column.HasTextsOf(table.Key);
        return table.Table.Columns.Where(IsSource).ToArray() is [Column source]
            && RowNumbers.AreIn(source.Name, () => source)
            && !RowNumbers.LookLikeCodes(source);
    }

    private static bool EndsWithPeriod(Table table, KeyColumns key) =>
        key.Names.Count > 1 && table.Find(key.Names[^1]) is { } last && Periods.SeemToBeIn(last);

    /// <param name="possiblePeriods">The columns to try if areas repeat and no period is named.</param>
    private AreaTable Open(Table table, KeyColumns? key, string what, IEnumerable<Column> possiblePeriods)
    {
        // -On code, year means the same as -On code -Period year.
        if (key is not null && EndsWithPeriod(table, key))
            return AreaTable.OfAnyPeriods(table, new KeyColumns(key.Names.SkipLast(1)), key.Names[^1], what);
        if (Period is not null && table.Find(Period) is not null)
            return AreaTable.OfAnyPeriods(table, key, Period, what);
        try
        {
            return AreaTable.OfAreas(table, key, what);
        }
        catch (SaeException error) when (error.Id == ErrorId.DuplicateArea)
        {
            AreaTable units = AreaTable.OfUnits(table, key);
            if (possiblePeriods.FirstOrDefault(column => Periods.CompleteTheKey(column, units.Areas)) is not { } period)
                throw;
            return AreaTable.OfAnyPeriods(table, key, period.Name, what);
        }
    }
}
