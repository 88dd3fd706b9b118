using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>Received rows that belong together: one indicator, one period and one label in each column.</summary>
/// <param name="Labels">One for each column that makes the groups.</param>
/// <param name="Name">What a message calls it: the labels, and the period if there is one.</param>
/// <param name="Members">Indexes into the rows.</param>
internal sealed record RowGroup(string[] Labels, string Name, int[] Members)
{
    public const string Everything = "All";

    /// <summary>The labels as one text.</summary>
    public string Label => Labels.Length == 0 ? Everything : string.Join(", ", Labels);

    /// <summary>The groups, in order of first appearance.</summary>
    public static RowGroup[] Of(IReadOnlyList<SetCell> rows, Grouping grouping, RunContext context)
    {
        string[][] labels = grouping.Labels(rows, context);
        (string?, string?, string?, string) Key(int i) =>
            (
                grouping.JoinsIndicators ? null : rows[i].Indicator.ToUpperInvariant(),
                rows[i].Moment,
                grouping.SplitsCells ? rows[i].Subgroup : null,
                string.Join('\0', labels[i])
            );
        return
        [
            .. Enumerable
                .Range(0, rows.Count)
                .GroupBy(Key)
                .Select(group => Named(labels[group.First()], rows[group.First()], [.. group])),
        ];
    }

    /// <summary>The same, for a step that must count each area once.</summary>
    public static RowGroup[] OfDistinctAreas(IReadOnlyList<SetCell> rows, Grouping grouping, RunContext context)
    {
        if (rows.Any(row => (row.Moment is null) != (rows[0].Moment is null)))
            throw new SaeException(
                ErrorId.InvalidArgument,
                "Some rows have periods and others do not. Pipe in one kind at a time."
            );
        RowGroup[] groups = Of(rows, grouping, context);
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

    /// <summary>What a total multiplies the members by. With populations, a total of rates is a count.</summary>
    public double[] TotalFactors(IReadOnlyList<SetCell> rows, double[] weights, string? column) =>
        Array.ConvertAll(Members, i => column is null ? 1 : weights[i] / rows[i].Set.Origin.Per);

    /// <summary>
    /// An area that is among the members twice, as when two models of the same areas are piped in together.
    /// </summary>
    public string? RepeatedArea(IReadOnlyList<SetCell> rows) => FirstRepeat([.. Members.Select(i => rows[i])]);

    /// <summary>A sum of these members must count no area twice, as it would with areas beside their own sum.</summary>
    public void RequireNoOverlap(IReadOnlyList<SetCell> rows)
    {
        if (FirstRepeat([.. Members.SelectMany(i => rows[i].Leaves)]) is { } repeated)
        {
            throw new SaeException(
                ErrorId.DuplicateArea,
                $"Area {Wording.Quote(repeated)} would count twice, since it is part of a sum among the rows. "
                    + "Pipe in either the areas or their sums."
            );
        }
    }

    /// <summary>An area's cells differ from each other, but each is part of a row of the whole area.</summary>
    private static string? FirstRepeat(SetCell[] rows)
    {
        bool anyHasCells = Array.Exists(rows, row => row.Table.Subgroups is not null);
        HashSet<string> whole = anyHasCells ? [.. rows.Where(row => row.Subgroup is null).Select(row => row.Area)] : [];
        HashSet<(string, string?, string)> seen = new(rows.Length);
        foreach (SetCell row in rows)
        {
            string? cell = row.Subgroup;
            if (!seen.Add((row.Area, cell, row.Indicator.ToUpperInvariant())))
                return row.Area;
            if (cell is not null && whole.Contains(row.Area))
                return row.Area;
        }
        return null;
    }

    private static RowGroup Named(string[] labels, SetCell first, int[] members)
    {
        var group = new RowGroup(labels, "", members);
        string period = first.Table.Periods is { } periods ? $" in {periods.Label(first.Row)}" : "";
        return group with { Name = group.Label + period };
    }

    private static SaeException BadWeight(SetCell row, string column) =>
        row.Table.Invalid(
            column,
            row.Row,
            "cannot serve as a weight. Give each area a weight of 0 or more, and each group a positive one"
        );
}
