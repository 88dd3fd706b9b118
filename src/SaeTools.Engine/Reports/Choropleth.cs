using OxyPlot;

namespace SaeTools.Engine.Reports;

/// <summary>Colours a map by quantile classes of a value, in a palette that colour-blind readers and grey printers can order.</summary>
internal static class Choropleth
{
    private const int Classes = 6;
    private const string Unknown = "#d9d9d9";

    /// <summary>The outlines, once, for every map of the page to refer to.</summary>
    public static void Define(Page page, AreaMap map)
    {
        page.Add($"<svg class=shapes aria-hidden=true><defs>");
        for (int i = 0; i < map.Paths.Length; i++)
            page.Add($"<path id=\"m{i}\" d=\"{map.Paths[i]}\" vector-effect=\"non-scaling-stroke\"/>");
        page.Add($"</defs></svg>");
    }

    /// <param name="shapes">For each of the map's shapes, its name and value; NaN for none.</param>
    public static void Draw(
        Page page,
        AreaMap map,
        string caption,
        (string Name, double Value)[] shapes,
        Func<double, string> format,
        bool isError
    )
    {
        double[] sorted = [.. shapes.Select(shape => shape.Value).Where(double.IsFinite).Order()];
        double[] starts =
            sorted.Length == 0
                ? []
                : [.. Enumerable.Range(0, Classes).Select(c => sorted[c * sorted.Length / Classes]).Distinct()];
        IList<OxyColor> palette = (isError ? OxyPalettes.Cividis() : OxyPalettes.Viridis()).Colors;
        // Dark is high.
        string[] colours =
        [
            .. starts
                .Select(
                    (_, c) => palette[(int)((palette.Count - 1) * (0.97 - 0.92 * c / Math.Max(1, starts.Length - 1)))]
                )
                .Select(colour => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}"),
        ];

        page.Add(
            $"<figure class=map><figcaption>{caption}</figcaption><svg role=img aria-label=\"{caption}\" viewBox=\"0 0 {map.Width + 1} {map.Height + 1}\" stroke-width=\"{(shapes.Length > 2000 ? "0" : "0.5")}\">"
        );
        for (int i = 0; i < shapes.Length; i++)
        {
            (string name, double value) = shapes[i];
            (string colour, string text) = double.IsFinite(value)
                ? (colours[Array.FindLastIndex(starts, start => start <= value)], format(value))
                : (Unknown, "unknown");
            page.Add($"<use href=\"#m{i}\" fill=\"{colour}\"><title>{name}: {text}</title></use>");
        }
        page.Add($"</svg><ul class=legend>");
        for (int c = 0; c < starts.Length; c++)
            page.Add(
                $"<li><i style=\"background:{colours[c]}\"></i>{format(starts[c])} to {format(c + 1 < starts.Length ? starts[c + 1] : sorted[^1])}"
            );
        if (sorted.Length < shapes.Length)
            page.Add($"<li><i style=\"background:{Unknown}\"></i>unknown");
        page.Add($"</ul></figure>");
    }
}
