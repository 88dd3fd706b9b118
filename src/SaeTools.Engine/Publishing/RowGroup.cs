using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>Received rows that belong together: one indicator, one period and one label.</summary>
/// <param name="Members">Indexes into the rows.</param>
/// <param name="Name">What a message calls it: the label, and the period if there is one.</param>
internal sealed record RowGroup(string Label, string Name, int[] Members)
{
    public const string Everything = "All";

    /// <summary>The groups, in order of first appearance.</summary>
    /// <param name="column">Of the fits' input; null for one label.</param>
    public static RowGroup[] Of(IReadOnlyList<SetCell> rows, string? column, RunContext context)
    {
        string[] labels = Labels(rows, column);
        LabelChecks.WarnOfTwins(labels.Distinct(), column ?? "", context);
        return
        [
            .. Enumerable
                .Range(0, rows.Count)
                .GroupBy(i => (Indicator: rows[i].Indicator.ToUpperInvariant(), rows[i].Moment, Label: labels[i]))
                .Select(group => Named(group.Key.Label, rows[group.First()], [.. group])),
        ];
    }

    /// <summary>The same, for a step that must count each area once.</summary>
    public static RowGroup[] OfDistinctAreas(IReadOnlyList<SetCell> rows, string? column, RunContext context)
    {
        if (rows.Any(row => (row.Moment is null) != (rows[0].Moment is null)))
            throw new SaeException(
                ErrorId.InvalidArgument,
                "Some rows have periods and others do not. Pipe in one kind at a time."
            );
        RowGroup[] groups = Of(rows, column, context);
        return groups.Select(group => group.RepeatedArea(rows)).FirstOrDefault(area => area is not null) is { } repeated
            ? throw new SaeException(
                ErrorId.DuplicateArea,
                $"Area {Wording.Quote(repeated)} is among the rows twice, for one indicator. "
                    + "Pipe in one fit of each area; for several years, fit them together with -Period."
            )
            : groups;
    }

    /// <summary>Each row's number in a column of its fit's input.</summary>
    public static double[] Numbers(IReadOnlyList<SetCell> rows, string column, RunContext context)
    {
        Dictionary<AreaTable, double[]> byTable = rows.Select(row => row.Table)
            .Distinct()
            .ToDictionary(table => table, table => table.Numbers(column, context));
        return [.. rows.Select(row => byTable[row.Table][row.Row])];
    }

    /// <summary>Each row's weight, which is 1 without a column.</summary>
    public static double[] Weights(IReadOnlyList<SetCell> rows, string? column, RunContext context)
    {
        if (column is null)
            return [.. rows.Select(_ => 1.0)];
        double[] weights = Numbers(rows, column, context);
        int bad = Array.FindIndex(weights, weight => !(weight >= 0));
        return bad < 0 ? weights : throw BadWeight(rows[bad], column);
    }

    public static void WarnOfEqualWeights(string? column, RunContext context)
    {
        if (column is null)
            context.Warn(
                "No -Weight is given, so every area counts equally. A population total needs the areas' populations."
            );
    }

    /// <summary>The members' weights, scaled to sum to 1.</summary>
    public double[] Shares(IReadOnlyList<SetCell> rows, double[] weights, string? column)
    {
        double total = Members.Sum(i => weights[i]);
        return total > 0 ? [.. Members.Select(i => weights[i] / total)] : throw BadWeight(rows[Members[0]], column!);
    }

    /// <summary>
    /// An area that is among the members twice, as when two models of the same areas are piped in together.
    /// </summary>
    public string? RepeatedArea(IReadOnlyList<SetCell> rows)
    {
        HashSet<string> seen = new(Members.Length, StringComparer.Ordinal);
        return Members.Select(i => rows[i].Area).FirstOrDefault(area => !seen.Add(area));
    }

    /// <summary>A sum of these members must count no area twice, as it would with areas beside their own sum.</summary>
    public void RequireNoOverlap(IReadOnlyList<SetCell> rows)
    {
        HashSet<string> seen = new(Members.Length, StringComparer.Ordinal);
        if (Members.SelectMany(i => AreasUnder(rows[i])).FirstOrDefault(area => !seen.Add(area)) is { } repeated)
        {
            throw new SaeException(
                ErrorId.DuplicateArea,
                $"Area {Wording.Quote(repeated)} would count twice, since it is part of a sum among the rows. "
                    + "Pipe in either the areas or their sums."
            );
        }
    }

    private static IEnumerable<string> AreasUnder(SetCell row) =>
        row.Set.Origin is AggregateRun sums
            ? sums.Sums[row.Cell].Members.SelectMany(i => AreasUnder(sums.Rows[i]))
            : [row.Area];

    private static RowGroup Named(string label, SetCell first, int[] members) =>
        new(label, first.Table.Periods is { } periods ? $"{label} in {periods.Label(first.Row)}" : label, members);

    private static string[] Labels(IReadOnlyList<SetCell> rows, string? column)
    {
        if (column is null)
            return [.. rows.Select(_ => Everything)];
        Dictionary<AreaTable, Column> byTable = rows.Select(row => row.Table)
            .Distinct()
            .ToDictionary(table => table, table => table.Table.Require(column));
        string Label(SetCell row) =>
            byTable[row.Table].Text(row.Row)
            ?? throw row.Table.Invalid(
                byTable[row.Table].Name,
                row.Row,
                "puts the area in no group. Fill it in, or filter the area out",
                ErrorId.InvalidArgument
            );
        return [.. rows.Select(Label)];
    }

    private static SaeException BadWeight(SetCell row, string column) =>
        row.Table.Invalid(
            column,
            row.Row,
            "cannot serve as a weight. Give each area a weight of 0 or more, and each group a positive one"
        );
}
