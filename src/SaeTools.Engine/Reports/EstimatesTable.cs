using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>The table of one indicator's estimates.</summary>
internal static class EstimatesTable
{
    /// <summary>A browser lays out only the blocks that are open, which keeps a long table quick.</summary>
    private const int BlockRows = 500;

    /// <param name="room">The number of characters that the table may take.</param>
    public static void Write(
        Page page,
        EstimateSet set,
        int[] cells,
        Func<double, string> format,
        int room,
        RunContext context
    )
    {
        IReadOnlyList<Column> kept = set.Style.Kept;
        string[] headings =
        [
            "Area",
            "Estimate",
            "Lower",
            "Upper",
            "RMSE",
            "CV",
            "Direct",
            "Direct CV",
            "Reliability",
            "Source",
            .. kept.Select(column => column.Name),
        ];
        IEnumerable<string?> Row(int cell) =>
            [
                set.Area(cell),
                format(set.Estimate[cell]),
                format(set.Bound(cell, -1)),
                format(set.Bound(cell, 1)),
                format(Math.Sqrt(set.Mse[cell])),
                Figures.Percent(set.Cv(cell)),
                format(set.Direct[cell]),
                Figures.Percent(set.DirectCv(cell)),
                set.Reliability(cell),
                set.Source[cell].ToString(),
                .. kept.Select(column => column.Text(set.Layout.RowOf(cell))),
            ];
        IReadOnlyList<double> limits = set.Style.Options.CvLimits;
        page.Add(
            $"<h3>Estimates</h3><p class=note>Lower and Upper bound a {Figures.Plain(100 * set.Style.Options.ConfidenceLevel)}% interval. The CV is the RMSE over the estimate: "
        );
        page.Add(
            $"Reliable up to {Figures.Percent(limits[0])}, Caution up to {Figures.Percent(limits[1])}. A Composite estimate blends the area's own sample with the model; "
        );
        page.Add($"a Borrowed one draws on the other indicator; a Synthetic one rests on the covariates alone.</p>");

        int start = page.Length,
            done = 0;
        foreach (int[] block in cells.Chunk(BlockRows).TakeWhile(_ => page.Length - start < room))
        {
            context.Report("Writing the report", (double)done / cells.Length);
            if (cells.Length > BlockRows)
                page.Add(
                    $"<details{(done == 0 ? " open" : "")}><summary>Rows {Wording.Number(done + 1)} to {Wording.Number(done + block.Length)}: {set.Area(block[0])} to {set.Area(block[^1])}</summary>"
                );
            page.Table("numbers estimates", headings, block.Select(Row));
            page.AddTrusted(cells.Length > BlockRows ? "</details>" : "");
            done += block.Length;
        }
        if (done == cells.Length)
            return;
        string cut =
            $"The table of {Wording.Quote(set.Indicator(cells[0]))} stops after {Wording.Number(done)} of {Wording.Number(cells.Length)} rows, to keep the page usable. An .xlsx report or Export-Csv holds them all.";
        page.Add($"<p class=caution>{cut}</p>");
        context.Warn(cut);
    }
}
