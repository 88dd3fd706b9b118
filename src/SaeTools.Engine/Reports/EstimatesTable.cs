using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>The table of one indicator's estimates.</summary>
internal static class EstimatesTable
{
    /// <param name="room">The number of characters that the table may take.</param>
    public static void Write(Page page, Section section, int room, RunContext context)
    {
        RowOptions options = section.Set.Style.Options;
        page.Add($"<h3>Estimates</h3><p class=note>");
        page.Add($"Lower and Upper bound a {Figures.Plain(100 * options.ConfidenceLevel)}% interval. ");
        page.Add($"The CV is the RMSE over the estimate. Reliable is up to {Figures.Percent(options.CvLimits[0])} ");
        page.Add($"and Caution up to {Figures.Percent(options.CvLimits[1])}, for the error behind the interval. ");
        if (section.Sums is null)
        {
            page.Add($"A Composite estimate blends the area's own sample with the model; a Borrowed one draws on ");
            page.Add($"other areas, periods or indicators; a Synthetic one rests on the covariates alone.");
        }
        page.Add($"</p>");
        new LongTable(Wording.Quote(section.Heading), room, context).Write(page, Columns(section), section.Cells);
    }

    private static List<TableColumn<int>> Columns(Section section)
    {
        EstimateSet set = section.Set;
        Func<double, string> format = section.Format;
        List<TableColumn<int>> columns = [new("Area", set.Area, IsText: true)];
        if (section.HasLabels)
            columns.Add(new("Name", section.Label, IsText: true));
        if (section.Periods is not null)
            columns.Add(new("Period", section.Period, IsText: true));
        IReadOnlyList<Column> cellColumns = set.Input.Subgroups?.Columns ?? [];
        columns.AddRange(
            cellColumns.Select(own => new TableColumn<int>(own.Name, cell => section.Kept(own, cell), IsText: true))
        );
        columns.AddRange([
            new("Estimate", cell => format(section.Estimate(cell))),
            new("Lower", cell => format(section.Lower(cell))),
            new("Upper", cell => format(section.Upper(cell))),
            new("RMSE", cell => format(section.Rmse(cell))),
            new("CV", cell => Figures.Percent(section.Cv(cell))),
            new("Direct", cell => format(section.Direct(cell))),
            new("Direct CV", cell => Figures.Percent(section.DirectCv(cell))),
            new("Reliability", section.Reliability, IsText: true),
        ]);
        if (section.Sums is null)
            columns.Add(new("Source", section.Source, IsText: true));
        foreach (Column kept in set.Style.Kept.Except(cellColumns))
        {
            string? Text(int cell) => section.Kept(kept, cell);
            bool isTheLabel = section.HasLabels && section.Cells.All(cell => Text(cell) == section.Label(cell));
            if (!isTheLabel)
                columns.Add(new(kept.Name, Text, IsText: true));
        }
        return columns;
    }
}
