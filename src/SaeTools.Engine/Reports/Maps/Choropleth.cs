using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>A shaded map as inline SVG, with its legend.</summary>
/// <param name="Shapes">For each of the map's shapes, its shade and the text that pointing at it shows.</param>
internal sealed record Choropleth(string Caption, (Shade Shade, string Text)[] Shapes, Shade[] Legend)
{
    /// <summary>The size and baseline of the line below an inset, as shares of the space for it.</summary>
    private const double CaptionSize = 0.6;
    private const double CaptionBaseline = 0.75;

    /// <summary>The outlines, once, for every map of the page to refer to.</summary>
    public static void Define(Page page, Outlines outlines)
    {
        page.Add($"<svg class=shapes aria-hidden=true><defs>");
        // A style rule for these paths would not reach their copies in a map.
        foreach ((int shape, string path) in outlines.Paths)
            page.Add($"<path id=\"m{shape}\" vector-effect=non-scaling-stroke d=\"{path}\"/>");
        page.Add($"</defs></svg>");
    }

    public void Draw(Page page, Outlines outlines)
    {
        Envelope box = outlines.Sheet.Box;
        page.Add($"<figure class=map><figcaption>{Caption}</figcaption><svg role=img aria-label=\"{Caption}\" ");
        page.Add($"viewBox=\"0 0 {outlines.OnGrid(box.MaxX) + 1} {outlines.OnGrid(box.MaxY) + 1}\" ");
        page.Add($"stroke-width=\"{BorderWidth(outlines.Paths.Length)}\">");
        foreach ((int shape, _) in outlines.Paths)
        {
            (Shade shade, string text) = Shapes[shape];
            page.Add($"<use href=\"#m{shape}\" fill=\"{shade.Colour}\"><title>{text}</title></use>");
        }
        foreach (Inset inset in outlines.Sheet.Insets)
            Frame(page, outlines, inset);

        page.Add($"</svg><ul class=legend>");
        bool hasUnknown = outlines.Paths.Any(path => Shapes[path.Shape].Shade == Shade.Unknown);
        foreach (Shade shade in hasUnknown ? [.. Legend, Shade.Unknown] : Legend)
            page.Add($"<li><i style=\"background:{shade.Colour}\"></i>{shade.Meaning}");
        page.Add($"</ul></figure>");
    }

    /// <summary>In pixels. Among many small shapes, borders would whiten the map.</summary>
    private static string BorderWidth(int shapes) =>
        shapes switch
        {
            <= 300 => "1",
            <= 1_000 => "0.5",
            <= 10_000 => "0.15",
            _ => "0.02",
        };

    private static void Frame(Page page, Outlines outlines, Inset inset)
    {
        int left = outlines.OnGrid(inset.Frame.MinX);
        page.Add($"<rect x=\"{left}\" y=\"{outlines.OnGrid(inset.Frame.MinY)}\" ");
        page.Add($"width=\"{outlines.OnGrid(inset.Frame.Width)}\" height=\"{outlines.OnGrid(inset.Frame.Height)}\"/>");
        if (inset.Scale == 1)
            return;
        string scale = inset.Scale > 1 ? $"× {Figures.Plain(inset.Scale)}" : $"1/{Figures.Plain(1 / inset.Scale)}";
        int baseline = outlines.OnGrid(inset.Frame.MaxY + CaptionBaseline * MapSheet.CaptionHeight);
        int size = outlines.OnGrid(CaptionSize * MapSheet.CaptionHeight);
        page.Add($"<text x=\"{left}\" y=\"{baseline}\" font-size=\"{size}\">scale {scale}</text>");
    }
}
