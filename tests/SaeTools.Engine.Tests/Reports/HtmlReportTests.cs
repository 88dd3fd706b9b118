using System.Text;
using System.Text.RegularExpressions;
using SaeTools.Engine.Reports;
using SaeTools.Engine.Reports.Maps;

namespace SaeTools.Engine.Tests;

public sealed partial class HtmlReportTests
{
    private static readonly EstimateSet Small = Fit(Problem.Draw(new Draws(1), 8).Table, "y ~ x");

    private readonly RunContext _context = new();

    [Fact]
    public void Text_stays_text_in_the_page_and_its_plots()
    {
        string[] awkward = ["<b>R&D</b>", "</script>", "a_{b} \"c\"", " \u0001é😀"];
        Problem p = Problem.Draw(new Draws(1), 30);
        Column areas = Column.Of("Area", Enumerable.Range(0, 30).Select(d => awkward.ElementAtOrDefault(d) ?? $"A{d}"));
        Table table = (p with { Y = [30, .. p.Y[1..]] }).Table.With(areas).With(new Column("<i>x", p.X));

        string html = Html(Fit(table, "y ~ s(`<i>x`)"));

        Assert.DoesNotMatch("<b>R|<i>x|(src|href)=\"[^#]", html);
        Assert.Contains("<td>&lt;b&gt;R&amp;D&lt;/b&gt;<td>", html, StringComparison.Ordinal);
        Assert.Contains(">&lt;b&gt;R&amp;D&lt;/b&gt;</text>", html, StringComparison.Ordinal);
        Assert.Contains("addEventListener", Script().Match(html).Value, StringComparison.Ordinal);
        Assert.Equal(Script().Match(Html(Small)).Value, Script().Match(html).Value);
        string[] ids = [.. Ids().Matches(html).Select(match => match.Value)];
        Assert.Equal(ids.Distinct(), ids);
    }

    [Fact]
    public void A_map_draws_holes_and_islands_and_reports_what_does_not_match()
    {
        string map = File.ReadAllText(DataPath("districts.geojson"));

        string html = Html(
            Fit(Load("districts.csv"), "income ~ education"),
            map.Replace("Alderdale", "Atlantis", StringComparison.Ordinal)
        );

        Assert.Equal(240, html.AsSpan().Count("<use "));
        Assert.Equal(2, html.AsSpan().Count("zM"));
        Assert.Matches("(?s)not on the map \\('Alderdale'\\).*\\('Atlantis'\\)", _context.Warnings());
    }

    [Fact]
    public void Names_come_from_the_map_and_not_from_a_property_that_all_share()
    {
        string map = Maps.Row([
            .. Small.Input.Areas.Select(area =>
                $$"""  "properties":{"STATE_NAME":"X","k":"{{area}}","NAME":"{{area}}<ton"}"""
            ),
        ]);

        string html = Html(Small, map);

        Assert.Contains("<td>A3<td>A3&lt;ton<td>", html, StringComparison.Ordinal);
        Assert.Contains("<title>A3&lt;ton (A3): ", html, StringComparison.Ordinal);
    }

    [Fact]
    public void Classes_hold_equally_many_values_and_name_their_own_ends()
    {
        double[] values = [double.NaN, .. Enumerable.Range(1, 12).Select(value => (double)value)];

        var shades = new QuantileShades(values, value => $"{value}", OxyPlot.OxyPalettes.Viridis());

        Assert.Equal(["unknown", "1 to 2", "1 to 2", "3 to 4"], values[..4].Select(value => shades.Of(value).Meaning));
        Assert.Equal(6, shades.All.DistinctBy(shade => shade.Colour).Count());
        Assert.Equal("11 to 12", shades.All[^1].Meaning);
    }

    [Fact]
    public void A_period_that_few_areas_have_is_not_the_latest()
    {
        int[] years = [2023, 2024, 2025, 2023, 2024, 2023];

        Assert.Equal([1, 4], Section.OfLatestPeriod([0, 1, 2, 3, 4, 5], row => years[row]));
    }

    [Fact]
    public void Two_indicators_in_30000_areas_fit_whole_in_10_megabytes()
    {
        Table table = JointProblem.WithGaps(2, 30_000, variance: 1).Table;

        string html = Html(FitPair(table, "y0 ~ x0 + x1", "y1 ~ x0 + x1"));

        Assert.InRange(Encoding.UTF8.GetByteCount(html), 1, 10_000_000);
        Assert.Equal(2, html.AsSpan().Count("[\"A29999\","));
        Assert.Empty(_context.Warnings());
    }

    [Fact]
    public void A_table_that_outgrows_its_room_says_where_it_stops()
    {
        var page = new Page();
        TableColumn<int>[] columns = [new("Row", row => $"{row}")];

        new LongTable("'y'", room: 100, _context).Write(page, columns, [.. Enumerable.Range(0, 1_200)]);

        Assert.Contains("stops after 200 of 1,200 rows", page.ToString(), StringComparison.Ordinal);
        Assert.Contains("stops after 200 of 1,200 rows", _context.Warnings(), StringComparison.Ordinal);
    }

    [GeneratedRegex(" id=\"[^\"]+\"")]
    private static partial Regex Ids();

    [GeneratedRegex("(?s)<script type=module>.*</script>")]
    private static partial Regex Script();

    private string Html(EstimateSet set, string? geoJson = null)
    {
        SetCell[] rows = [.. set.Rows];
        AreaMap? map = geoJson is null ? null : new AreaMap(Maps.Layers(geoJson), null, set.Input.Areas, _context);
        var report = new HtmlReport([new ReportedFit(set, [.. set.Cells], [])], "<script>")
        {
            Map = map,
            Labels = AreaLabels.Find(rows, null, new Column("", []), map),
        };
        using var stream = new MemoryStream();
        report.Write(stream, _context);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
