using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Reports;

/// <summary>
/// A small plot for each area of its estimates over the periods, with their band and its direct estimates.
/// </summary>
internal sealed class Trends
{
    // In the plot's own units. The style sheet's .trend has the same shape.
    private const int Width = 400;
    private const int Height = 200;
    private const int Margin = 8;

    private readonly Section _section;
    private readonly EstimateSet _set;
    private readonly int _first;
    private readonly int _last;

    private Trends(Section section)
    {
        _section = section;
        _set = section.Set;
        _first = section.Cells.MinBy(section.Step);
        _last = section.Cells.MaxBy(section.Step);
    }

    /// <param name="room">The number of characters that the plots may take.</param>
    public static void Write(Page page, Section section, int room, RunContext context)
    {
        if (section.Latest.Length < section.Cells.Length)
            new Trends(section).WriteAll(page, room, context);
    }

    private void WriteAll(Page page, int room, RunContext context)
    {
        int[][] areas =
        [
            .. _section
                .Cells.Where(cell => double.IsFinite(Lower(cell) + Upper(cell)))
                .GroupBy(
                    cell => (_set.Area(cell), _section.Subgroup(cell)),
                    (_, cells) => cells.OrderBy(_section.Step).ToArray()
                ),
        ];
        page.Add($"<h3>Trends</h3><p class=note>From {_section.Period(_first)} to {_section.Period(_last)}: ");
        page.Add($"the line is the estimate, the band its {Figures.Plain(100 * _set.Style.Options.ConfidenceLevel)}% ");
        page.Add($"interval in each period, and the dots are the direct estimates. Each plot has its own scale. ");
        page.Add($"Whether a change is real cannot be read from the band: Compare-AreaEstimate tests it.</p>");
        page.Add($"<div class=rows><div class=scroll><div class=trends>");
        int start = page.Length;
        int done = 0;
        for (; done < areas.Length && page.Length - start < room; done++)
        {
            context.Report("Writing the report", (double)done / areas.Length);
            WriteOne(page, areas[done]);
        }
        page.Add($"</div></div></div>");
        if (done == areas.Length)
            return;
        string cut =
            $"The trends of {Wording.Quote(_section.Indicator)} stop after {Wording.Number(done)} of "
            + $"{Wording.Number(areas.Length)} areas, to keep the page usable. Report on fewer with Where-Object.";
        page.Add($"<p class=caution>{cut}</p>");
        context.Warn(cut);
    }

    /// <param name="cells">In the order of their periods.</param>
    private void WriteOne(Page page, int[] cells)
    {
        int[] sampled = [.. cells.Where(cell => double.IsFinite(Direct(cell)))];
        double[] values = [.. cells.Select(Lower), .. cells.Select(Upper), .. sampled.Select(Direct)];
        double low = values.Min();
        double high = values.Max();
        string Point(int cell, Func<int, double> value)
        {
            double across = Share(_section.Step(cell), _section.Step(_first), _section.Step(_last));
            double down = 1 - Share(value(cell), low, high);
            return $"{(int)(Margin + across * (Width - 2 * Margin))} {(int)(Margin + down * (Height - 2 * Margin))}";
        }
        string Line(IEnumerable<int> along, Func<int, double> value) =>
            string.Join(' ', along.Select(cell => Point(cell, value)));

        string band = $"M{Line(cells, Upper)} {Line(Enumerable.Reverse(cells), Lower)}z";
        string line = $"M{Line(cells, Estimate)}h0";
        string dots = string.Concat(sampled.Select(cell => $"M{Point(cell, Direct)}h0"));
        // Its periods are named only where they are not those of the note.
        string Figure(int cell, int usual) =>
            _section.Format(Estimate(cell))
            + (_section.Step(cell) == _section.Step(usual) ? "" : $" ({_section.Period(cell)})");
        page.Add($"\n<figure class=trend><figcaption>{_section.Name(cells[0])}</figcaption>");
        page.Add(
            $"<svg viewBox=\"0 0 {Width} {Height}\"><path d=\"{band}\"/><path d=\"{line}\"/><path d=\"{dots}\"/></svg>"
        );
        page.Add($"<small>{Figure(cells[0], _first)} to {Figure(cells[^1], _last)}</small></figure>");
    }

    private static double Share(double value, double low, double high) =>
        high > low ? (value - low) / (high - low) : 0.5;

    private double Estimate(int cell) => _section.Estimate(cell);

    private double Direct(int cell) => _section.Direct(cell);

    private double Lower(int cell) => _section.Lower(cell);

    private double Upper(int cell) => _section.Upper(cell);
}
