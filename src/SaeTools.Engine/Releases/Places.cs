using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Releases;

/// <summary>Says what place, period and cell each row of a release is about.</summary>
internal sealed class Places
{
    private readonly Func<SetCell, string?> _nameOf;
    private readonly Dictionary<SetCell, AreaGroup?> _groups;

    /// <summary>The keys that mean several places, as where a region 1 holds an area 1.</summary>
    private readonly HashSet<string> _sharedKeys;

    /// <param name="nameOf">Null for a row that has no name beside its key.</param>
    public Places(IReadOnlyList<SetCell> rows, Func<SetCell, string?> nameOf)
    {
        _nameOf = nameOf;
        _groups = rows.Distinct().ToDictionary(row => row, GroupOf);
        (string, string?) Place(SetCell row) => (row.Area, _groups[row] is { } group ? group.Column ?? "" : null);
        IEnumerable<string> keys = rows.DistinctBy(Place).Select(row => row.Area);
        _sharedKeys = [.. keys.GroupBy(key => key).Where(same => same.Count() > 1).Select(same => same.Key)];
    }

    /// <summary>A figure without its numbers.</summary>
    public ReleasedFigure Locate(SetCell row, ReleasedIndicator indicator)
    {
        AreaGroup? group = _groups[row];
        (string key, string name) = group is null ? (row.Area, _nameOf(row) ?? row.Area) : KeyAndName(row, group);
        return new ReleasedFigure(key, name, indicator)
        {
            Period = PeriodOf(row),
            Cell = CellOf(row),
            Group = group,
            IsTotal = group is not null && row.Set.Origin is AggregateRun { Statistic: AggregateStatistic.Total },
        };
    }

    private (string Key, string Name) KeyAndName(SetCell row, AreaGroup group)
    {
        string qualified = group.Column is null ? $"{row.Area} areas" : $"{group.Column} {row.Area}";
        bool isShared = _sharedKeys.Contains(row.Area);
        bool isCode = row.Area.All(char.IsAsciiDigit);
        // A group of one area agrees with it in every column, and would take its name.
        string? own = group.Members.Count > 1 && group.Column is not null ? _nameOf(row) : null;
        return (isShared ? qualified : row.Area, own ?? (isShared || isCode ? qualified : row.Area));
    }

    /// <summary>A date becomes its ISO text, which Export-Csv writes alike in every culture.</summary>
    private static object? PeriodOf(SetCell row) =>
        row.Table.Periods is not { } periods ? null
        : periods.Value(row.Row) is double or int ? periods.Value(row.Row)
        : periods.Label(row.Row);

    private static (string, string)[] CellOf(SetCell row) =>
        [.. (row.Table.Subgroups?.Columns ?? []).Select(column => (column.Name, column.Text(row.Row)!))];

    public static bool IsGroup(SetCell row) => GroupOf(row) is not null;

    /// <summary>Null for an area, and for a sum over one area's cells, such as its standardised rate.</summary>
    private static AreaGroup? GroupOf(SetCell row)
    {
        if (row.Set.Origin is not AggregateRun run)
            return null;
        SetCell[] members = [.. run.Sums[row.Cell].Members.Select(member => run.Rows[member])];
        if (members.All(member => member.Area == row.Area) && IsByKey(run, members[0]))
            return GroupOf(members[0]);
        return new AreaGroup(run.Columns.Group, row.Area, [.. AreasUnder(row).Distinct()]);
    }

    private static bool IsByKey(AggregateRun run, SetCell member) =>
        run.Columns.Group is { } column
        && (
            ColumnNames.Same(column, ColumnNames.Area)
            || member.Table.KeyParts.Any(part => ColumnNames.Same(part.Name, column))
            || member.Table.Table.Find(column)?.HasTextsOf(member.Table.Key) is true
        );

    private static IEnumerable<string> AreasUnder(SetCell row) =>
        row.Set.Origin is AggregateRun run
            ? run.Sums[row.Cell].Members.SelectMany(member => AreasUnder(run.Rows[member]))
            : [row.Area];
}
