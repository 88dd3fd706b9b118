using System.Text;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Reports.Maps;

namespace SaeTools.Engine.Reports;

/// <summary>
/// One self-contained page, with a section for each indicator and then for its comparisons and ranks.
/// </summary>
public sealed class HtmlReport(IReadOnlyList<ReportedFit> fits, string title)
{
    /// <summary>
    /// Budgets for the whole page, in points and in characters, that keep it under 10 MB without maps and trends.
    /// </summary>
    private const int PlotPoints = 12_000;
    private const int TableRoom = 7_000_000;
    private const int TrendRoom = 5_000_000;
    private const int FewestPlotPoints = 100;

    private const string CellsHaveNoMap =
        "A map takes one row for each area. Add the rows of Get-AggregateEstimate Area, or keep one cell with "
        + "Where-Object.";

    public AreaMap? Map { get; init; }

    public AreaLabels Labels { get; init; } = AreaLabels.None;

    /// <summary>Rows of Compare-AreaEstimate.</summary>
    public ReportedRows? Comparisons { get; init; }

    /// <summary>Rows of Get-AreaRank.</summary>
    public ReportedRows? Ranks { get; init; }

    public void Write(Stream stream, RunContext context)
    {
        var page = new Page();
        (string Heading, Action Write)[] parts = [.. Parts(page, context)];
        string[] headings = Numbered([.. parts.Select(part => part.Heading)]);
        WriteHead(page, headings);
        if (Map is not null)
            Choropleth.Define(page, Map.Outlines);
        for (int i = 0; i < parts.Length; i++)
        {
            page.Add($"<section id=s{i}><h2>{headings[i]}</h2>");
            parts[i].Write();
            page.Add($"</section>");
        }
        page.Add($"<footer>Made with SaeTools.</footer>");
        // The scripts are the same in every report. They read the user's text from the page, and only as text.
        page.AddTrusted($"<script type=module>{WebAssets.Script("analyst.js")}</script></body></html>\n");
        stream.Write(Encoding.UTF8.GetBytes(page.ToString()));
    }

    private IEnumerable<(string Heading, Action Write)> Parts(Page page, RunContext context)
    {
        Section[] sections =
        [
            .. from fit in fits
            from cells in fit.Cells.Distinct().GroupBy(fit.Set.Indicator)
            select new Section(fit, [.. cells], Labels),
        ];
        ComparisonSection[] comparisons =
        [
            .. ComparisonSection.Of(Comparisons, "comparisons", Labels),
            .. ComparisonSection.Of(Ranks, "ranks", Labels),
        ];
        double rows = sections.Sum(own => own.Cells.Length) + comparisons.Sum(own => own.Rows.Length);
        AreaMap? MapOf(bool isOfGroups) => isOfGroups == Map?.IsOfGroups ? Map : null;

        Section[][] mosaics = [.. Mosaics(sections.Where(own => MapOf(own.IsOfGroups) is not null))];
        foreach (Section[] mosaic in mosaics)
            yield return ($"{mosaic[0].Heading}: all fits", () => MapSection.Write(page, Map!, mosaic, context));
        foreach (Section own in sections)
        {
            AreaMap? map = mosaics.Any(mosaic => mosaic.Contains(own)) ? null : MapOf(own.IsOfGroups);
            yield return (own.Heading, () => WriteSection(page, own, map, own.Cells.Length / rows, context));
        }
        foreach (ComparisonSection own in comparisons)
        {
            int room = (int)(TableRoom * (own.Rows.Length / rows));
            yield return (own.Heading, () => own.Write(page, MapOf(own.IsOfGroups), room, context));
        }
    }

    /// <summary>Fits of one indicator to different areas, as with a fit for each region, share their maps.</summary>
    private static IEnumerable<Section[]> Mosaics(IEnumerable<Section> sections)
    {
        static bool AreApart(Section[] own)
        {
            string[] areas = [.. own.SelectMany(section => section.Latest.Select(section.Set.Area))];
            return own.Length > 1 && areas.Distinct().Count() == areas.Length;
        }
        return sections.GroupBy(own => (own.Heading, own.InLatest), (_, own) => own.ToArray()).Where(AreApart);
    }

    /// <summary>Tells apart the headings that repeat.</summary>
    private static string[] Numbered(string[] headings)
    {
        string Heading(string own, int place)
        {
            int count = headings.Count(other => other == own);
            int earlier = headings.Take(place).Count(other => other == own);
            return count > 1 ? $"{own} ({earlier + 1} of {count})" : own;
        }
        return [.. headings.Select(Heading)];
    }

    private void WriteHead(Page page, string[] headings)
    {
        page.Add($"<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8>");
        page.Add($"<meta name=viewport content=\"width=device-width,initial-scale=1\"><title>{title}</title>");
        page.AddTrusted($"<style>{WebAssets.Styles("analyst.css")}</style></head><body>");
        page.Add($"<header><h1>{title}</h1>");
        page.Add($"<p>Small areas' own results, strengthened with what is known about every area.</p><nav>");
        for (int i = 0; headings.Length > 1 && i < headings.Length; i++)
            page.Add($"<a href=\"#s{i}\">{headings[i]}</a>");
        page.Add($"</nav></header>");
    }

    private void WriteSection(Page page, Section section, AreaMap? map, double shareOfPage, RunContext context)
    {
        if (section.Sums is { } sums)
            Introduce(page, section, sums);
        else
            Headlines.Write(page, section);
        if (map is not null && section.HasOneRowEach)
            MapSection.Write(page, map, [section], context);
        else if (map is not null)
            page.Add($"<p class=note>{CellsHaveNoMap}</p>");
        Trends.Write(page, section, (int)(TrendRoom * shareOfPage), context);
        if (section.Sums is null)
        {
            ModelSection.Write(page, section);
            WritePlots(page, section, shareOfPage);
        }
        EstimatesTable.Write(page, section, (int)(TableRoom * shareOfPage), context);
    }

    private void Introduce(Page page, Section section, AggregateRun sums)
    {
        // Otherwise the section of the areas has said it.
        if (fits.All(fit => fit.Set.Origin is AggregateRun))
            Headlines.FirstStep(page, section);
        string weighted = sums.Columns.Weight is { } weight ? $", weighted by {weight}" : "";
        page.Add($"<p>From the areas' estimates of {section.Set.Formula(section.Cells[0])}{weighted}. ");
        page.Add($"The errors allow for those that the areas share.</p>");
    }

    private static void WritePlots(Page page, Section section, double shareOfPage)
    {
        Plot[] plots = [.. EstimatePlots.Of(section), .. ModelPlots.Of(section)];
        page.Add($"<h3>Plots</h3><div class=plots>");
        foreach (Plot plot in plots)
            plot.Draw(page, Math.Max(FewestPlotPoints, (int)(PlotPoints * shareOfPage / plots.Length)));
        page.Add($"</div>");
    }
}
