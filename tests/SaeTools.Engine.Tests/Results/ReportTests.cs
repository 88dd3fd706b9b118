using System.Text;
using System.Text.RegularExpressions;
using MiniExcelLibs;
using SaeTools.Engine.Reports;

namespace SaeTools.Engine.Tests;

public sealed partial class ReportTests : IDisposable
{
    private static readonly string[] Awkward = ["<b>R&D</b>", "=1+1", "007", "a_{b} \"c\"", "_x0041_", " \u0001é😀"];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void Text_stays_text_in_the_page_and_its_plots()
    {
        Problem p = Problem.Draw(new Draws(1), 30);
        Table table = (p with { Y = [30, .. p.Y[1..]] })
            .Table.With(
                Column.Of("Area", Enumerable.Range(0, 30).Select(d => Awkward.ElementAtOrDefault(d) ?? $"A{d}"))
            )
            .With(new Column("<i>x", p.X));
        string html = Html(Fit(table, "y ~ s(`<i>x`)"), new RunContext());
        Assert.DoesNotMatch("<b>R|<i>x|<script|(src|href)=\"[^#]", html);
        Assert.Contains("<td>&lt;b&gt;R&amp;D&lt;/b&gt;<td>", html, StringComparison.Ordinal);
        Assert.Contains(">&lt;b&gt;R&amp;D&lt;/b&gt;</text>", html, StringComparison.Ordinal);
        string[] ids = [.. Ids().Matches(html).Select(match => match.Value)];
        Assert.Equal(ids.Distinct(), ids);
    }

    [Fact]
    public void A_workbook_keeps_numbers_as_numbers_and_text_as_text()
    {
        using var stream = new MemoryStream();
        WorkbookReport.Write(
            stream,
            [
                (
                    "Sheet",
                    new Table(
                        [Column.Of("Area", Awkward), new Column("y", [1.5, 1e-12, double.NaN, 1 / 3.0, -7, 1e20])],
                        Awkward.Length
                    )
                ),
            ],
            new RunContext()
        );
        IDictionary<string, object>[] rows =
        [
            .. new MemoryStream(stream.ToArray()).Query(useHeaderRow: true).Cast<IDictionary<string, object>>(),
        ];
        Assert.Equal(Awkward, rows.Select(row => row["Area"]));
        Assert.Equal([1.5, 1e-12, null, 1 / 3.0, -7.0, 1e20], rows.Select(row => (object?)row["y"]));
    }

    [Fact]
    public void A_map_draws_holes_and_islands_and_reports_what_does_not_match()
    {
        string map = Path.Join(_folder.FullName, "map.geojson");
        File.WriteAllText(
            map,
            File.ReadAllText(DataPath("districts.geojson")).Replace("Alderdale", "Atlantis", StringComparison.Ordinal)
        );
        var context = new RunContext();
        string html = Html(Fit(Load("districts.csv"), "income ~ education"), context, map);
        Assert.Equal(240, html.AsSpan().Count("<use "));
        Assert.Equal(2, html.AsSpan().Count("zM"));
        Assert.Matches("(?s)not on the map \\('Alderdale'\\).*\\('Atlantis'\\)", context.Warnings());
    }

    [Theory, InlineData("{\"type\":\"Topology\"}", "FeatureCollection"), InlineData("{\n\"type\":", "line 2")]
    [InlineData("{\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[1]]]}}", "Feature 1")]
    [InlineData("{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}}", "no polygons")]
    public void A_bad_map_is_refused(string json, string naming) =>
        Refuses(ErrorId.InvalidFile, naming, () => GeoJson.Read(Encoding.UTF8.GetBytes(json), new RunContext()));

    [Fact]
    public void Two_indicators_in_30000_areas_fit_whole_in_10_megabytes()
    {
        var context = new RunContext();
        string html = Html(
            FitPair(PairProblem.Draw(new Draws(1), 30_000, 0.2, 0.5, 1, 1).Table, "a ~ x + z", "b ~ x + z"),
            context
        );
        Assert.InRange(Encoding.UTF8.GetByteCount(html), 1, 10_000_000);
        Assert.Equal((2, ""), (html.AsSpan().Count("<tr><td>A29999<"), context.Warnings()));
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_nothing_else()
    {
        string path = Path.Join(_folder.FullName, "report.html");
        File.WriteAllText(path, "yesterday");
        Refuses(ErrorId.WriteFailed, "disk is full", () => AtomicFile.Write(
                path,
                true,
                stream =>
                {
                    stream.Write("half"u8);
                    throw new IOException("The disk is full.");
                },
                new RunContext()
            ));
        Assert.Equal("yesterday", File.ReadAllText(Assert.Single(_folder.GetFiles()).FullName));
    }

    private static string Html(EstimateSet set, RunContext context, string? map = null)
    {
        using var stream = new MemoryStream();
        new HtmlReport([new ReportedFit(set, [.. set.Cells], [])], "<script>", map, null, context).Write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    [GeneratedRegex(" id=\"[^\"]+\"")]
    private static partial Regex Ids();
}
