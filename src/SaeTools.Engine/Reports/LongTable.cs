namespace SaeTools.Engine.Reports;

/// <summary>
/// A table that may have very many rows. Its first ones are markup, and the others are data that the page's script
/// draws when they are wanted.
/// </summary>
/// <param name="subject">What the table is of, for the warning that it is cut.</param>
/// <param name="room">The number of characters that it may take.</param>
internal sealed class LongTable(string subject, int room, RunContext context)
{
    private const int MarkupRows = 200;

    /// <param name="columns">The first names a row.</param>
    public void Write<TRow>(Page page, IReadOnlyList<TableColumn<TRow>> columns, IReadOnlyList<TRow> rows)
    {
        int end = page.Length + room;
        int done = Math.Min(rows.Count, MarkupRows);
        page.Add($"<div class=rows>");
        page.Table(columns, rows.Take(done));
        if (done < rows.Count)
        {
            page.Add($"<noscript><p class=note>The rows after the first {done} need JavaScript.</p></noscript>");
            page.Add($"<script type=application/json>[");
            for (; done < rows.Count && page.Length < end; done++)
            {
                context.Report("Writing the report", (double)done / rows.Count);
                string[] cells = [.. columns.Select(column => column.Cell(rows[done]) ?? "")];
                page.AddTrusted((done > MarkupRows ? ",\n" : "") + WebAssets.Data(cells));
            }
            page.Add($"]</script>");
        }
        page.Add($"</div>");
        if (done == rows.Count)
            return;
        string cut =
            $"The table of {subject} stops after {Wording.Number(done)} of {Wording.Number(rows.Count)} rows, to keep "
            + "the page usable. An .xlsx report or Export-Csv holds them all.";
        page.Add($"<p class=caution>{cut}</p>");
        context.Warn(cut);
    }
}
