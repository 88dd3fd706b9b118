using SaeTools.Engine.Estimation;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>Rows of Compare-AreaEstimate or of Get-AreaRank, and the estimate that each is about.</summary>
public sealed record ReportedRows(Table Table, SetCell[] Cells);

/// <summary>Such rows for one indicator, in the columns that they came with.</summary>
/// <param name="Rows">Of the table.</param>
internal sealed record ComparisonSection(string Heading, ReportedRows Given, int[] Rows, AreaLabels Labels)
{
    private static readonly Shade[] Verdicts =
    [
        new("#7fb3dc", "Lower"),
        new("#f3ead3", "Unclear"),
        new("#a63603", "Higher"),
    ];

    public bool IsOfGroups => Places.IsGroup(Given.Cells[Rows[0]]);

    private Table Table => Given.Table;

    private Func<double, string> Format =>
        field ??= Figures.Matching(Rows.Select(row => Table.Find("Rmse") is { } own ? Number(own, row) : Rmse(row)));

    /// <summary>Those of groups stand apart from those of areas.</summary>
    public static IEnumerable<ComparisonSection> Of(ReportedRows? given, string subject, AreaLabels labels)
    {
        if (given is null)
            return [];
        string HeadingOf(SetCell cell) => $"{cell.Indicator}: {subject}{(Places.IsGroup(cell) ? " of groups" : "")}";
        return Enumerable
            .Range(0, given.Cells.Length)
            .GroupBy(row => HeadingOf(given.Cells[row]))
            .Select(rows => new ComparisonSection(rows.Key, given, [.. rows], labels));
    }

    /// <param name="room">The number of characters that the table may take.</param>
    public void Write(Page page, AreaMap? map, int room, RunContext context)
    {
        if (Table.Find("Verdict") is { } verdicts)
        {
            CountVerdicts(page, verdicts);
            if (map is not null)
                MapVerdicts(page, map, verdicts);
        }
        else
        {
            page.Add($"<p class=note>Best rank and Worst rank bound each area's true rank.</p>");
        }
        new LongTable(Wording.Quote(Heading), room, context).Write(page, Columns(), Rows);
    }

    private static double Number(Column column, int row) => Column.NumberOf(column[row]) ?? double.NaN;

    private double Rmse(int row) => Math.Sqrt(Given.Cells[row].Set.Mse[Given.Cells[row].Cell]);

    private void CountVerdicts(Page page, Column verdicts)
    {
        page.Add($"<ul class=cards>");
        foreach (string verdict in Verdicts.Select(shade => shade.Meaning))
            page.Add($"<li><b>{Wording.Number(Rows.Count(row => verdicts.Text(row) == verdict))}</b> {verdict}");
        page.Add($"</ul><p class=note>Lower and Upper bound each difference, and a verdict is Unclear where they ");
        page.Add($"enclose 0. Among many comparisons, a few verdicts arise by chance.</p>");
    }

    /// <summary>One map of the latest period for each thing that the areas are compared with.</summary>
    private void MapVerdicts(Page page, AreaMap map, Column verdicts)
    {
        int Step(int row) => Given.Cells[row].Table.Periods?.Step[Given.Cells[row].Row] ?? 0;
        Column differences = Table.Require("Difference");
        foreach (
            IGrouping<string?, int> against in Section.OfLatestPeriod(Rows, Step).GroupBy(Table.Require("Against").Text)
        )
        {
            int[] rows = [.. against.DistinctBy(row => Given.Cells[row].Area)];
            // Two fits of the same areas, or their cells, have no one map.
            if (rows.Length < against.Count())
                continue;
            SetCell[] cells = [.. rows.Select(row => Given.Cells[row])];
            (Shade, string) Show(int i) =>
                (
                    Verdicts.FirstOrDefault(shade => shade.Meaning == verdicts.Text(rows[i]), Shade.Unknown),
                    $"{verdicts.Text(rows[i])}, a difference of {Format(Number(differences, rows[i]))}"
                );
            string when = cells[0].Table.Periods is { } periods ? $"{periods.Label(cells[0].Row)} against" : "Against";
            new MapSection(page, map, cells, Labels).Draw($"{when} {against.Key}", Show, Verdicts);
        }
    }

    private List<TableColumn<int>> Columns()
    {
        Column areas = Table.Require(ColumnNames.Area);
        string? Label(int row) => Labels.Of(Given.Cells[row]);
        List<TableColumn<int>> columns = [new(areas.Name, areas.Text, IsText: true)];
        if (Rows.Any(row => Label(row) is not null))
            columns.Add(new("Name", Label, IsText: true));

        bool IsShown(Column column) =>
            column != areas && column.Name != "Indicator" && Rows.Any(row => column.Text(row) != Label(row));
        columns.AddRange(Table.Columns.Where(IsShown).Select(AsShown));
        return columns;
    }

    private TableColumn<int> AsShown(Column column) =>
        column.Name switch
        {
            "Estimate" or "Difference" or "Lower" or "Upper" => new(column.Name, row => Format(Number(column, row))),
            "Rmse" => new("RMSE", row => Format(Number(column, row))),
            "ProbabilityHigher" => new("Probability higher", row => Figures.Percent(Number(column, row))),
            "Rank" => new("Rank", column.Text),
            "BestRank" => new("Best rank", column.Text),
            "WorstRank" => new("Worst rank", column.Text),
            _ => new(column.Name, row => PeriodText.Of(column, row), IsText: true),
        };
}
