namespace SaeTools.Engine.Reports.Maps;

/// <summary>A shaded map as inline SVG, with its legend.</summary>
/// <param name="Shapes">For each of the map's shapes, its shade and the text that pointing at it shows.</param>
internal sealed record Choropleth(string Caption, (Shade Shade, string Text)[] Shapes, Shade[] Legend)
{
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
        page.Add($"<figure class=map><figcaption>{Caption}</figcaption><svg role=img aria-label=\"{Caption}\" ");
        page.Add($"viewBox=\"0 0 {outlines.Width} {outlines.Height}\" ");
        page.Add($"stroke-width=\"{Figures.Plain(outlines.BorderWidth)}\">");
        foreach ((int shape, _) in outlines.Paths)
        {
            (Shade shade, string text) = Shapes[shape];
            page.Add($"<use href=\"#m{shape}\" fill=\"{shade.Colour}\"><title>{text}</title></use>");
        }
        foreach (InsetFrame frame in outlines.Frames)
            Frame(page, frame);

        page.Add($"</svg><ul class=legend>");
        bool hasUnknown = outlines.Paths.Any(path => Shapes[path.Shape].Shade == Shade.Unknown);
        foreach (Shade shade in hasUnknown ? [.. Legend, Shade.Unknown] : Legend)
            page.Add($"<li><i style=\"background:{shade.Colour}\"></i>{shade.Meaning}");
        page.Add($"</ul></figure>");
    }

    private static void Frame(Page page, InsetFrame frame)
    {
        page.Add($"<rect x=\"{frame.X}\" y=\"{frame.Y}\" width=\"{frame.Width}\" height=\"{frame.Height}\"/>");
        if (frame.Scale is null)
            return;
        page.Add($"<text x=\"{frame.X}\" y=\"{frame.Baseline}\" font-size=\"{frame.FontSize}\">");
        page.Add($"scale {frame.Scale}</text>");
    }
}
