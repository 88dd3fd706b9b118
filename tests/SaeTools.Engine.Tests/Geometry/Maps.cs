using System.Text;
using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Tests;

/// <summary>Small maps, written as GeoJSON.</summary>
internal static class Maps
{
    public static string Box(double left, double bottom, double right, double top) =>
        FormattableString.Invariant(
            $"[[{left},{bottom}],[{right},{bottom}],[{right},{top}],[{left},{top}],[{left},{bottom}]]"
        );

    /// <param name="members">What the feature holds beside its geometry, such as "id":1.</param>
    public static string Feature(string members, params string[] rings)
    {
        string geometry = $$"""{"type":"Polygon","coordinates":[{{string.Join(',', rings)}}]}""";
        return $$"""{"type":"Feature",{{members}},"geometry":{{geometry}}}""";
    }

    public static string Collection(IEnumerable<string> features) =>
        $$"""{"type":"FeatureCollection","features":[{{string.Join(',', features)}}]}""";

    /// <summary>Unit squares from west to east.</summary>
    public static string Row(params string[] members) =>
        Collection(members.Select((own, i) => Feature(own, Box(i, 0, i + 1, 1))));

    public static List<MapLayer> Layers(string json) =>
        MapFile.Read(Encoding.UTF8.GetBytes(json), "map", new RunContext());

    public static int[][] Lists(this NeighborGraph graph) =>
        [.. Enumerable.Range(0, graph.AreaCount).Select(area => graph.Neighbors(area).ToArray())];
}
