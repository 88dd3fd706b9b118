using System.Text;
using MathNet.Numerics.Statistics;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>The cells of one set that a report shows, and the checks of its model.</summary>
public sealed record ReportedFit(EstimateSet Set, IReadOnlyList<int> Cells, IReadOnlyList<CheckResult> Checks)
{
    public static ReportedFit Of(EstimateSet set, IReadOnlyList<int> cells, RunContext context) =>
        new(
            set,
            cells,
            set.Origin is ModelRun
                ? ModelChecker.Run(set, new ReplicateOptions(ModelChecker.DefaultReplicates), context)
                : []
        );
}

/// <summary>One self-contained page with a section for each indicator.</summary>
public sealed class HtmlReport
{
    /// <summary>Budgets for the whole page, in points and characters, that keep it under 10 MB.</summary>
    private const int PlotPoints = 12_000,
        TableRoom = 7_000_000;

    private readonly Page _page = new();
    private readonly RunContext _context;
    private readonly AreaMap? _map;

    public HtmlReport(
        IReadOnlyList<ReportedFit> fits,
        string title,
        string? mapPath,
        string? mapKey,
        RunContext context
    )
    {
        _context = context;
        _map = mapPath is null
            ? null
            : new AreaMap(
                GeoJson.Read(mapPath, context),
                mapKey,
                [.. fits.SelectMany(fit => fit.Cells.Select(fit.Set.Area)).Distinct()]
            );
        (ReportedFit Fit, int[] Cells)[] sections =
        [
            .. fits.SelectMany(fit =>
                fit.Cells.Distinct().GroupBy(fit.Set.Indicator).Select(cells => (fit, cells.ToArray()))
            ),
        ];

        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        _page.Add(
            $"<!DOCTYPE html>\n<html lang=en><head><meta charset=utf-8><meta name=viewport content=\"width=device-width,initial-scale=1\"><title>{title}</title>"
        );
        _page.AddTrusted($"<style>{style.ReadToEnd()}</style></head><body>");
        _page.Add(
            $"<header><h1>{title}</h1><p>Survey results for small areas, strengthened with what is known about every area.</p><nav>"
        );
        for (int i = 0; sections.Length > 1 && i < sections.Length; i++)
            _page.Add($"<a href=\"#s{i}\">{sections[i].Fit.Set.Indicator(sections[i].Cells[0])}</a>");
        _page.Add($"</nav></header>");
        if (_map is not null)
            Choropleth.Define(_page, _map);
        double rows = sections.Sum(section => section.Cells.Length);
        for (int i = 0; i < sections.Length; i++)
            Section(i, sections[i].Fit, sections[i].Cells, sections[i].Cells.Length / rows);
        _page.Add($"<footer>Made with SaeTools.</footer></body></html>\n");
    }

    public void Write(Stream stream) => stream.Write(Encoding.UTF8.GetBytes(_page.ToString()));

    private void Section(int number, ReportedFit fit, int[] cells, double shareOfPage)
    {
        EstimateSet set = fit.Set;
        Func<double, string> format = Figures.Matching(
            cells.Select(cell => Math.Sqrt(set.Mse[cell])).Where(double.IsFinite).Median()
        );
        _page.Add($"<section id=s{number}><h2>{set.Indicator(cells[0])}</h2>");
        Headlines(fit, cells, format);
        if (_map is not null)
            Maps(_map, set, cells, format);
        ModelSection.Write(_page, fit, cells);

        Plot[] plots = [.. Plots.OfEstimates(set, cells), .. Plots.OfModel(set, set.Layout.IndicatorOf(cells[0]))];
        _page.Add($"<h3>Plots</h3><div class=plots>");
        foreach (Plot plot in plots)
            plot.Draw(_page, Math.Max(100, (int)(PlotPoints * shareOfPage / plots.Length)));
        _page.Add($"</div>");
        EstimatesTable.Write(_page, set, cells, format, (int)(TableRoom * shareOfPage), _context);
        _page.Add($"</section>");
    }

    private void Headlines(ReportedFit fit, int[] cells, Func<double, string> format)
    {
        EstimateSet set = fit.Set;
        int[] known = [.. cells.Where(cell => !double.IsNaN(set.Estimate[cell])).OrderBy(cell => set.Estimate[cell])];
        double gain = PlainFigures.MedianGain(set, cells);
        int Reliable(Func<int, double> cv) => cells.Count(cell => cv(cell) <= set.Style.Options.CvLimits[0]);
        CheckResult[] tests =
        [
            .. fit.Checks.Where(check =>
                check.Indicator == set.Indicator(cells[0]) && check.Status != CheckStatus.Info
            ),
        ];
        string[] warned = [.. tests.Where(check => check.Status == CheckStatus.Warn).Select(check => check.Check)];
        (string Figure, string Label, string Detail)[] cards =
        [
            (
                Wording.Number(known.Length),
                "areas estimated",
                $"{Wording.Number(known.Count(cell => set.Source[cell] != EstimateSource.Composite))} without a usable sample"
            ),
            (
                Wording.Number(Reliable(set.Cv)),
                "rated reliable",
                $"{Wording.Number(Reliable(set.DirectCv))} by the survey alone"
            ),
            (
                double.IsNaN(gain) ? "" : Figures.Fixed(100 * Math.Abs(gain), 0) + "%",
                gain < 0 ? "larger error" : "smaller error",
                "than the survey's, in the median area"
            ),
            (
                tests.Length == 0 ? "" : $"{tests.Length - warned.Length} of {tests.Length}",
                "checks pass",
                warned.Length == 0 ? "no sign of a misfit" : "see " + string.Join(", ", warned)
            ),
        ];
        _page.Add($"<ul class=cards>");
        foreach ((string figure, string label, string detail) in cards.Where(card => card.Figure != ""))
            _page.Add($"<li><b>{figure}</b> {label}<small>{detail}</small>");
        _page.Add($"</ul>");
        if (known.Length > 1)
            _page.Add(
                $"<p>Estimates run from {format(set.Estimate[known[0]])} in {set.Area(known[0])} to {format(set.Estimate[known[^1]])} in {set.Area(known[^1])}.</p>"
            );
    }

    private void Maps(AreaMap map, EstimateSet set, int[] cells, Func<double, string> format)
    {
        string[] areas = [.. cells.Select(set.Area)];
        int[] partners = KeyMatcher.Match(map.Keys, areas);
        (string, double)[] Shapes(Func<int, double> value) =>
            [
                .. partners.Select(
                    (partner, i) => partner < 0 ? (map.Keys[i], double.NaN) : (areas[partner], value(cells[partner]))
                ),
            ];
        _page.Add($"<div class=maps>");
        Choropleth.Draw(_page, map, "Estimate", Shapes(cell => set.Estimate[cell]), format, isError: false);
        Choropleth.Draw(_page, map, "Uncertainty (CV)", Shapes(set.Cv), Figures.Percent, isError: true);
        _page.Add($"</div>");

        Unmatched(
            [.. KeyMatcher.Unmatched(partners, areas.Length).Select(i => areas[i])],
            "not on the map",
            "They are in the table only."
        );
        Unmatched(
            [.. map.Keys.Where((_, i) => partners[i] < 0)],
            $"on the map without a row for {Wording.Quote(set.Indicator(cells[0]))}",
            "They are grey."
        );
    }

    private void Unmatched(string[] areas, string problem, string consequence)
    {
        _context.WarnAreas(areas, problem, consequence);
        if (areas.Length > 0)
            _page.Add(
                $"<p class=caution>{Wording.Count(areas.Length, "area")} {problem}: {Wording.FirstFew(areas, 20)}. {consequence}</p>"
            );
    }
}
