using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>What tells groups of rows apart, besides their period.</summary>
/// <param name="Columns">Of the fits' input. The areas' own column, if it is one of them, comes first.</param>
public sealed record Grouping(IReadOnlyList<string> Columns)
{
    internal const string Period = "Period";

    /// <summary>Rows that can be compared with each other: those of one indicator, period and cell.</summary>
    internal static readonly Grouping ByCell = new([]) { SplitsCells = true };

    /// <summary>Whether each cell of -By has groups of its own.</summary>
    internal bool SplitsCells { get; init; }

    /// <summary>Whether a group holds all indicators, as categories of one whole.</summary>
    internal bool JoinsIndicators { get; init; }

    /// <summary>Whether no group reaches beyond one area.</summary>
    internal bool IsByArea { get; private init; }

    /// <summary>Rows call their key Area and Period, whatever the input called it.</summary>
    public static bool IsKeyName(string name) =>
        ColumnNames.Same(name, ColumnNames.Area) || ColumnNames.Same(name, Period);

    internal static Grouping Of(KeyColumns? group, AreaTable table)
    {
        string[] columns =
        [
            .. (group?.Names ?? [])
                .Select(name => IsPeriod(name, table) ? table.Periods!.Column.Name : name)
                .OrderBy(name => !IsArea(name, table)),
        ];
        return new Grouping(columns) { IsByArea = columns is [string first, ..] && IsArea(first, table) };
    }

    /// <summary>The same groups, since each period has its own anyway, but not labelled by their period.</summary>
    internal Grouping WithoutPeriod(AreaTable table) =>
        this with
        {
            Columns = [.. Columns.Where(name => !IsPeriod(name, table))],
        };

    /// <summary>For each row, its label in each column.</summary>
    internal string[][] Labels(IReadOnlyList<SetCell> rows, RunContext context)
    {
        string[][] byColumn = [.. Columns.Select(column => Labels(rows, column, context))];
        return [.. rows.Select((_, i) => Array.ConvertAll(byColumn, labels => labels[i]))];
    }

    private static string[] Labels(IReadOnlyList<SetCell> rows, string name, RunContext context)
    {
        Dictionary<AreaTable, Column?> byTable = rows.Select(row => row.Table)
            .Distinct()
            .ToDictionary(table => table, table => IsArea(name, table) ? null : table.Table.Require(name));
        string Label(SetCell row) =>
            byTable[row.Table] is not { } column
                ? row.Area
                : column.Text(row.Row)
                    ?? throw row.Table.Invalid(
                        column.Name,
                        row.Row,
                        "puts the area in no group. Fill it in, or filter the area out",
                        ErrorId.InvalidArgument
                    );
        string[] labels = [.. rows.Select(Label)];
        LabelChecks.WarnOfTwins(labels.Distinct(), name, context);
        return labels;
    }

    private static bool IsArea(string name, AreaTable table) =>
        table.Table.Find(name) is { } column ? column == table.Key : ColumnNames.Same(name, ColumnNames.Area);

    private static bool IsPeriod(string name, AreaTable table) =>
        table.Periods is { } periods
        && (table.Table.Find(name) is { } column ? column == periods.Column : ColumnNames.Same(name, Period));
}
