using System.Text.Json;
using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Geometry;

/// <summary>The arcs of a TopoJSON file, from which its polygons are put together.</summary>
internal sealed class Topology
{
    /// <summary>An arc may be used any number of times, so a small file could otherwise fill the memory.</summary>
    private const int MostPoints = 50_000_000;

    private readonly Coordinate[][] _arcs;
    private long _points;

    public Topology(JsonElement root)
    {
        JsonElement.ArrayEnumerator arcs = root.GetProperty("arcs").EnumerateArray();
        _arcs = root.TryGetProperty("transform", out JsonElement transform)
            ? [.. arcs.Select(arc => Quantised(arc, transform))]
            : [.. arcs.Select(arc => arc.EnumerateArray().Select(PointOf).ToArray())];
    }

    public Polygon[] PartsOf(JsonElement geometry) => [.. Polygons(geometry)];

    private IEnumerable<Polygon> Polygons(JsonElement geometry) =>
        JsonMap.TypeOf(geometry) switch
        {
            "Polygon" => PolygonOf(geometry.GetProperty("arcs")),
            "MultiPolygon" => geometry.GetProperty("arcs").EnumerateArray().SelectMany(PolygonOf),
            "GeometryCollection" => geometry.GetProperty("geometries").EnumerateArray().SelectMany(Polygons),
            _ => [],
        };

    private Polygon[] PolygonOf(JsonElement rings) => Shapes.OfOutlineAndHoles(rings.EnumerateArray().Select(RingOf));

    /// <summary>Arc ~i is arc i backwards. Each arc starts where the one before it ends.</summary>
    private Coordinate[] RingOf(JsonElement arcs)
    {
        List<Coordinate> ring = [];
        foreach (int index in arcs.EnumerateArray().Select(arc => arc.GetInt32()))
        {
            Coordinate[] arc = _arcs[index < 0 ? ~index : index];
            _points += arc.Length;
            if (_points > MostPoints)
                throw Limits.Exceeded("The map", MostPoints, "points", "Simplify it, for example with mapshaper.");
            IEnumerable<Coordinate> points = index < 0 ? Enumerable.Reverse(arc) : arc;
            ring.AddRange(points.Skip(ring.Count > 0 ? 1 : 0));
        }
        return [.. ring];
    }

    /// <summary>Each point is a step from the one before it, on a grid that the transform scales and moves.</summary>
    private static Coordinate[] Quantised(JsonElement arc, JsonElement transform)
    {
        Coordinate scale = PointOf(transform.GetProperty("scale"));
        Coordinate origin = PointOf(transform.GetProperty("translate"));
        List<Coordinate> points = [];
        double x = 0;
        double y = 0;
        foreach (Coordinate step in arc.EnumerateArray().Select(PointOf))
        {
            x += step.X;
            y += step.Y;
            points.Add(new Coordinate(origin.X + scale.X * x, origin.Y + scale.Y * y));
        }
        return [.. points];
    }

    public static Coordinate PointOf(JsonElement pair) => new(pair[0].GetDouble(), pair[1].GetDouble());
}
