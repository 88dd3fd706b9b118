using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// Finds the rows of a table that belong to each group. A label is looked for in the column of its own name. Those that
/// have none are looked for together in the table's key, as Get-DirectEstimate joins the columns of its -Area.
/// </summary>
internal sealed class GroupKeys
{
    private readonly AreaTable _table;
    private readonly string[] _groupKeys;
    private readonly string[] _rowKeys;
    private readonly ILookup<string, int> _rows;

    public GroupKeys(AreaTable table, RowGroup[] groups, Grouping grouping, IReadOnlyList<SetCell> rows)
    {
        _table = table;
        _groupKeys = [.. groups.Select(_ => "")];
        _rowKeys = [.. table.Areas.Select(_ => "")];
        SetCell[] firsts = [.. groups.Select(group => rows[group.Members[0]])];
        Column? period = firsts[0].Table.Periods?.Column;

        List<Column> inKey = [];
        for (int part = 0; part < grouping.Columns.Count; part++)
        {
            string name = grouping.Columns[part];
            if (name == period?.Name)
                continue;
            var labels = Column.Of(name, groups.Select(group => group.Labels[part]));
            if (table.Table.Find(name) is { } own)
                Add(Texts(labels), Texts(own));
            else
                inKey.Add(labels);
        }
        if (period is not null && (table.Table.Find(period.Name) ?? table.Table.Find(Grouping.Period)) is { } periods)
        {
            Add([.. firsts.Select(first => first.Moment ?? "")], Moments(periods));
            HasPeriods = true;
        }
        else if (period is not null)
        {
            var labels = Column.Of(period.Name, firsts.Select(first => first.Table.Periods?.Label(first.Row) ?? ""));
            HasPeriods = Array.Exists(KeyMatcher.MatchEach(Joined([.. inKey, labels]), Keys), key => key >= 0);
            if (HasPeriods)
                inKey.Add(labels);
        }
        if (inKey.Count > 0)
            Add(Joined(inKey), table.Areas);
        _rows = Enumerable.Range(0, table.RowCount).ToLookup(row => _rowKeys[row], StringComparer.Ordinal);
    }

    /// <summary>Whether the table tells periods apart.</summary>
    public bool HasPeriods { get; }

    /// <summary>The keys of the rows that belong to no group.</summary>
    public string[] Unmatched =>
        [.. _rowKeys.Except(_groupKeys).SelectMany(key => _rows[key]).Select(row => _table.Areas[row]).Distinct()];

    private string[] Keys => [.. _table.Areas.Distinct()];

    public IEnumerable<int> RowsOf(int group) => _rows[_groupKeys[group]];

    /// <summary>Extends each key by the number of its label among the table's, or by −1 if it is not there.</summary>
    private void Add(string[] ofGroups, string[] ofRows)
    {
        (string[] distinct, int[] numbers) = Periods.Number(ofRows);
        int[] partners = KeyMatcher.MatchEach(ofGroups, distinct);
        for (int group = 0; group < partners.Length; group++)
            _groupKeys[group] += $"{Wording.Number(partners[group])}/";
        for (int row = 0; row < numbers.Length; row++)
            _rowKeys[row] += $"{Wording.Number(numbers[row])}/";
    }

    private static string[] Joined(List<Column> parts) =>
        Texts(parts.Count == 1 ? parts[0] : KeyJoiner.Join(parts, ColumnNames.Area));

    private static string[] Texts(Column column) =>
        [.. Enumerable.Range(0, column.Count).Select(row => column.Text(row) ?? "")];

    /// <summary>The same text for the same period, however it is written.</summary>
    private static string[] Moments(Column periods)
    {
        string[] texts = [.. Enumerable.Range(0, periods.Count).Select(row => PeriodText.Of(periods, row) ?? "")];
        (string[] labels, int[] labelOf) = Periods.Number(texts);
        string[] moments = TimeLine.Of(labels)?.Moments ?? labels;
        return Array.ConvertAll(labelOf, label => moments[label]);
    }
}
