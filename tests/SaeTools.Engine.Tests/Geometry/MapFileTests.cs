using System.IO.Compression;
using System.Text;
using NetTopologySuite.Features;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Tests;

public sealed class MapFileTests : IDisposable
{
    /// <summary>Two squares that share arc 0, and the outline of both as a second layer.</summary>
    private const string TwoSquares = """
        {"type":"Topology","transform":{"scale":[0.5,2],"translate":[10,40]},
         "arcs":[[[2,0],[0,1]], [[2,1],[-2,0],[0,-1],[2,0]], [[2,0],[2,0],[0,1],[-2,0]]],
         "objects":{"nation":{"type":"Polygon","id":"N","arcs":[[1,2]]},
                    "towns":{"type":"GeometryCollection","geometries":[
                       {"type":"Polygon","id":"A","arcs":[[0,1]]},{"type":null},
                       {"type":"MultiPolygon","id":"B","arcs":[[[2,-1]]]}]}}}
        """;

    private static readonly string[] Towns = ["Zürich", "Genève", "Łódź"];

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void TopoJSON_is_put_together_from_its_arcs_and_the_areas_choose_the_layer()
    {
        MapLayer layer = MapMatch.Of(Maps.Layers(TwoSquares), null, ["B", "A"], new RunContext()).Key.Layer;
        Assert.Equal(("towns", 1), (layer.Name, layer.Shapeless));
        Assert.Equal("POLYGON ((11 40, 12 40, 12 42, 11 42, 11 40))", layer.Features[1].Parts.Single().ToText());
    }

    [Fact]
    public void GeoJSON_may_leave_a_ring_open_and_give_heights()
    {
        string json = Maps.Feature("\"id\":1001.0", "[[0,0,5],[2,0,5],[0,1,5]]");
        MapFeature feature = Maps.Layers(json).Single().Features.Single();
        Assert.Equal(("1001", 1.0), (feature.Properties["id"], feature.Parts.Single().Area));
    }

    [Theory, InlineData("[[]]"), InlineData("[[[]]]"), InlineData("null")]
    public void An_empty_shape_is_left_out(string coordinates)
    {
        string empty = $$"""{"type":"Feature","geometry":{"type":"MultiPolygon","coordinates":{{coordinates}} } }""";
        Assert.Equal(
            1,
            Maps.Layers(Maps.Collection([empty, Maps.Feature("\"id\":1", Maps.Box(0, 0, 1, 1))]))[0].Shapeless
        );
    }

    [Fact]
    public void GeoJSON_may_hold_a_comment_a_last_comma_and_Python_s_NaN()
    {
        string feature = Maps.Feature(
            """ "properties":{"k":"NaN \" NaN","a":NaN,"b":-Infinity} """,
            Maps.Box(0, 0, 1, 1)
        );
        string json = $$"""/* Districts */ {"features":[{{feature}},],"type":"FeatureCollection"}""";
        Assert.True(MapFile.IsMap(Encoding.UTF8.GetBytes(json), new RunContext()));
        Assert.Equal(["NaN \" NaN"], Maps.Layers(json).Single().Features.Single().Properties.Values);
    }

    [Fact]
    public void Progress_starts_before_the_whole_map_is_parsed()
    {
        var context = new RunContext();
        byte[] cut = Encoding.UTF8.GetBytes(Maps.Row("\"id\":1", "\"id\":2", "\"id\":3")[..^5]);
        Refuses(ErrorId.InvalidFile, "not valid JSON at line 1", () => MapFile.Read(cut, "map", context));
        Assert.InRange(context.Progress!.Fraction, 0.6, 0.8);
    }

    [Fact]
    public void GeoJSON_in_a_code_page_is_decoded_as_a_table_is() =>
        Assert.Equal(
            ["Peñón"],
            MapFile
                .Read(Encoding.Latin1.GetBytes(Maps.Row("\"id\":\"Peñón\"")), "map", new RunContext())[0]
                .Values("id")
                .AsEnumerable()
        );

    [Fact]
    public void Fuzz() =>
        Fuzzer.Survives(
            [Encoding.UTF8.GetBytes(TwoSquares), Encoding.UTF8.GetBytes(Maps.Row("\"id\":1", "\"id\":2"))],
            file => MapFile.Read(file, "map", new RunContext())
        );

    [Theory, InlineData(false), InlineData(true)]
    public void A_shapefile_is_read_zipped_or_not(bool isZipped)
    {
        string path = WriteShapefile();
        if (isZipped)
        {
            ZipFile.CreateFromDirectory(Path.GetDirectoryName(path)!, Path.Join(_folder.FullName, "download"));
            path = Path.Join(_folder.FullName, "download");
        }
        (string[] areas, NeighborGraph graph) = NeighborSource.Whole(path, null, new RunContext());
        Assert.Equal(Towns, areas);
        Assert.Equal(
            [
                [1],
                [0, 2],
                [1],
            ],
            graph.Lists()
        );
    }

    [Fact]
    public void A_shapefile_that_is_cut_short_or_lacks_its_table_is_refused()
    {
        string path = WriteShapefile();
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^60]);
        Refuses(ErrorId.InvalidFile, "damaged at feature 3", () => MapFile.Read(path, new RunContext()));
        File.Delete(Path.ChangeExtension(path, "dbf"));
        Refuses(ErrorId.FileNotFound, "towns.dbf", () => MapFile.Read(path, new RunContext()));
    }

    [Theory, InlineData("{\"type\":\"Topology\"}", "FeatureCollection"), InlineData("{\n\"type\":", "line 2")]
    [InlineData("""{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[1]]]}}""", "Feature 1")]
    [InlineData("""{"type":"Feature","geometry":{"type":"Polygon","coordinates":[[[1,1e99]]]}}""", "Feature 1")]
    [InlineData("""{"type":"Topology","arcs":[],"objects":{"a":{"type":"Polygon","arcs":[[3]]}}}""", "Feature 1")]
    [InlineData("""{"type":"Feature","geometry":{"type":"Point","coordinates":[1,2]}}""", "no polygons")]
    [InlineData("""<?xml version="1.0"?><kml></kml>""", "ogr2ogr")]
    public void A_bad_map_is_refused(string json, string naming) =>
        Refuses(ErrorId.InvalidFile, naming, () => Maps.Layers(json));

    [Fact]
    public void Areas_that_a_map_lacks_are_counted_and_become_islands()
    {
        string path = Path.Join(_folder.FullName, "map.json");
        File.WriteAllText(path, TwoSquares, Encoding.Unicode);
        var context = new RunContext();
        Assert.Equal(
            [
                [2],
                [],
                [0],
            ],
            NeighborSource.OfFile(path).Over(["a", "C", "B"], context).Lists()
        );
        Assert.Contains("1 area not on the map ('C')", context.Warnings(), StringComparison.Ordinal);
        Refuses(ErrorId.InvalidArgument, "No two", () => NeighborSource.OfFile(path).Over(["A", "C"], context));
    }

    private string WriteShapefile()
    {
        string path = Path.Join(_folder.CreateSubdirectory("parts").FullName, "towns.shp");
        Shapefile.WriteAllFeatures(
            Towns.Select(
                (town, i) =>
                    new Feature(
                        GeometryFactory.Default.ToGeometry(new Envelope(i, i + 1, 0, 1)),
                        new AttributesTable { { "OBJECTID", i + 1 }, { "town", town } }
                    )
            ),
            path
        );
        return path;
    }
}
