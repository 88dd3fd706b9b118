using OxyPlot;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Reports.Maps;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>Maps of some rows, one for each area, and what the rows and the map do not have in common.</summary>
internal sealed class MapSection(Page page, AreaMap map, SetCell[] rows, AreaLabels labels)
{
    private const int AreasNamed = 10;

    /// <summary>For each shape, the index of its row, or -1.</summary>
    private readonly int[] _partners = KeyMatcher.Match(map.Keys, [.. rows.Select(row => row.Area)]);

    private IEnumerable<int> Mapped => _partners.Where(partner => partner >= 0);

    /// <summary>The latest estimates and their uncertainty.</summary>
    /// <param name="sections">Of one indicator and period, and of different areas.</param>
    public static void Write(Page page, AreaMap map, Section[] sections, RunContext context)
    {
        Section first = sections[0];
        SetCell[] rows = [.. sections.SelectMany(own => own.Latest.Select(cell => new SetCell(own.Set, cell)))];
        double[] estimates = [.. sections.SelectMany(own => own.Latest.Select(own.Estimate))];
        double[] cvs = [.. sections.SelectMany(own => own.Latest.Select(own.Cv))];
        var maps = new MapSection(page, map, rows, first.Labels);
        // Readers who are colour-blind, and grey printers, can order both palettes.
        maps.Draw("Estimate" + first.InLatest, estimates, first.Format, OxyPalettes.Viridis());
        maps.Draw("Uncertainty (CV)" + first.InLatest, cvs, Figures.Percent, OxyPalettes.Cividis());
        maps.TellMismatches(Wording.Quote(first.Indicator) + first.InLatest, context);
    }

    /// <param name="show">Takes a row's index.</param>
    public void Draw(string caption, Func<int, (Shade Shade, string Text)> show, Shade[] legend)
    {
        (Shade, string) Shape(int partner)
        {
            if (partner < 0)
                return (Shade.Unknown, Shade.Unknown.Meaning);
            (Shade shade, string text) = show(partner);
            return (shade, $"{labels.Name(rows[partner])}: {(shade == Shade.Unknown ? shade.Meaning : text)}");
        }
        if (Mapped.Any())
            new Choropleth(caption, [.. _partners.Select(Shape)], legend).Draw(page, map.Outlines);
    }

    private void Draw(string caption, double[] values, Func<double, string> format, OxyPalette palette)
    {
        var shades = new QuantileShades(Mapped.Select(row => values[row]), format, palette);
        Draw(caption, row => (shades.Of(values[row]), format(values[row])), shades.All);
    }

    private void TellMismatches(string subject, RunContext context)
    {
        void Tell(string[] areas, string problem, string consequence, bool namesThem)
        {
            if (areas.Length == 0)
                return;
            context.WarnAreas(areas, problem, consequence);
            string names = namesThem ? $": {Wording.FirstFew(areas, AreasNamed)}" : "";
            page.Add($"<p class=caution>{Wording.Count(areas.Length, "area")} {problem}{names}. {consequence}</p>");
        }
        string[] unmapped = [.. KeyMatcher.Unmatched(_partners, rows.Length).Select(row => rows[row].Area)];
        Tell(unmapped, "not on the map", "They are in the table only.", namesThem: true);

        string[] blank = [.. map.Keys.Where((_, shape) => _partners[shape] < 0)];
        bool areAllDrawn = map.Outlines.Paths.Length == map.Keys.Length;
        string fate = areAllDrawn ? "They are grey." : "They are grey, or left out where they lie apart.";
        // Their rows may have been removed on purpose, so only the warning names them.
        Tell(blank, $"on the map without a row for {subject}", fate, namesThem: false);
    }
}
