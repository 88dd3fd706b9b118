namespace SaeTools.Engine.Tables;

/// <summary>A row of a join: the rows of the two tables that it is made from, or -1 for none.</summary>
/// <param name="Area">As the left table spells it, if it has the area at all.</param>
/// <param name="Period">Null where neither table has periods.</param>
internal sealed record JoinedRow(int Left, int Right, string Area, object? Period);

/// <summary>Pairs the rows of two tables by area, and by period too if both have periods.</summary>
internal sealed class JoinedRows(AreaTable left, AreaTable right)
{
    /// <summary>The left table's rows in order, each with its partners, then those found only on the right.</summary>
    public List<JoinedRow> Pair()
    {
        bool byParts = left.KeyParts.Count > 1 && left.KeyParts.Count == right.KeyParts.Count;
        string[] leftKeys = byParts ? PartByPart(left) : left.Areas;
        string[] rightKeys = byParts ? PartByPart(right) : right.Areas;
        string[] rightAreas = [.. rightKeys.Distinct(StringComparer.Ordinal)];
        int[] partners = KeyMatcher.MatchEach(leftKeys, rightAreas);
        ILookup<(string? Area, string Moment), int> rightRows = Enumerable
            .Range(0, right.RowCount)
            .ToLookup(row => ((string?)rightKeys[row], Moment(right, row)));

        List<JoinedRow> rows = [];
        Dictionary<string, string> spellings = [];
        object?[] rightPeriods = EveryPeriod(right);
        for (int row = 0; row < left.RowCount; row++)
        {
            string area = left.Areas[row];
            string? partner = partners[row] < 0 ? null : rightAreas[partners[row]];
            if (partner is not null)
                spellings[partner] = area;
            IEnumerable<int> matches = rightRows[(partner, Moment(left, row))];
            foreach (int match in matches)
                rows.Add(new JoinedRow(row, match, area, left.Periods?.Value(row) ?? right.Periods?.Value(match)));
            if (matches.Any())
                continue;
            foreach (object? period in PeriodsOf(left, row, rightPeriods))
                rows.Add(new JoinedRow(row, Right: -1, area, period));
        }

        object?[] leftPeriods = EveryPeriod(left);
        foreach (int row in KeyMatcher.Unmatched([.. rows.Select(row => row.Right)], right.RowCount))
        {
            string area = spellings.GetValueOrDefault(rightKeys[row], right.Areas[row]);
            foreach (object? period in PeriodsOf(right, row, leftPeriods))
                rows.Add(new JoinedRow(Left: -1, row, area, period));
        }
        return rows;
    }

    /// <summary>Two tables may pad the same parts to different widths, and 10|01 must not meet 01|001.</summary>
    private static string[] PartByPart(AreaTable table) =>
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(row => string.Join('\0', table.KeyParts.Select(part => KeyMatcher.Loosen(part.Text(row)!)))),
        ];

    /// <summary>
    /// A row without a partner keeps its own period; one of a table without periods gets all the other's.
    /// </summary>
    private static object?[] PeriodsOf(AreaTable table, int row, object?[] others) =>
        table.Periods is { } own ? [own.Value(row)] : others;

    private static object?[] EveryPeriod(AreaTable table)
    {
        if (table.Periods is not { } periods)
            return [null];
        IEnumerable<int> rows = Enumerable.Range(0, table.RowCount).DistinctBy(row => periods.Step[row]);
        return [.. rows.OrderBy(row => periods.Step[row]).Select(periods.Value)];
    }

    private string Moment(AreaTable table, int row) =>
        left.Periods is null || right.Periods is null ? "" : table.Periods!.Moment(row);
}
