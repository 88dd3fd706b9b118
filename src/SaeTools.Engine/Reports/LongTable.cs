namespace SaeTools.Engine.Reports;

/// <summary>
/// A table that may have very many rows. The page's script joins its blocks, and lets it sort and filter.
/// </summary>
/// <param name="subject">What the table is of, for the warning that it is cut.</param>
/// <param name="room">The number of characters that it may take.</param>
internal sealed class LongTable(string subject, int room, RunContext context)
{
    /// <summary>
    /// Without the script, a browser lays out only the blocks that are open, which keeps the page quick.
    /// </summary>
    private const int BlockRows = 500;

    /// <param name="columns">The first names a row.</param>
    public void Write<TRow>(Page page, IReadOnlyList<TableColumn<TRow>> columns, IReadOnlyList<TRow> rows)
    {
        int start = page.Length;
        int done = 0;
        bool hasBlocks = rows.Count > BlockRows;
        page.Add($"<div class=rows>");
        foreach (TRow[] block in rows.Chunk(BlockRows).TakeWhile(_ => done == 0 || page.Length - start < room))
        {
            context.Report("Writing the report", (double)done / rows.Count);
            if (hasBlocks)
            {
                page.Add($"<details{(done == 0 ? " open" : "")}><summary>");
                page.Add($"Rows {Wording.Number(done + 1)} to {Wording.Number(done + block.Length)}: ");
                page.Add($"{columns[0].Cell(block[0])} to {columns[0].Cell(block[^1])}</summary>");
            }
            page.Table(columns, block);
            if (hasBlocks)
                page.Add($"</details>");
            done += block.Length;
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
