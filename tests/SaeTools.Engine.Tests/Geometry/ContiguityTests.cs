using NetTopologySuite.Geometries;
using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Tests;

public sealed class ContiguityTests
{
    private const string Triangle = "[[0,0],[0.9,0],[0,0.3],[0,0]]";

    [Theory]
    [InlineData("[[0.9,0],[2,0],[2,-1],[0.9,0]]", true)] // A shared corner.
    [InlineData("[[0.3,0.2],[2,2],[1,2],[0.3,0.2]]", true)] // A corner on the slanting edge.
    [InlineData("[[0.3,0.20001],[2,2],[1,2],[0.3,0.20001]]", false)]
    [InlineData("[[0.1,-1],[0.2,-1],[0.1,1],[0.1,-1]]", true)] // Across it.
    [InlineData("[[0.1,0.1],[0.2,0.1],[0.1,0.2],[0.1,0.1]]", true)] // Inside it.
    [InlineData("[[-5,-5],[9,-5],[-5,9],[-5,-5]],[[-1,-1],[-1,3],[3,-1],[-1,-1]]", false)] // It lies in a lake.
    public void Polygons_are_neighbours_if_they_have_any_point_in_common(string rings, bool touches) =>
        Assert.Equal(touches ? 2 : 0, Graph(Maps.Layers(Numbered([Triangle, rings])), new RunContext()).LinkCount);

    [Fact]
    public void Random_boxes_agree_with_a_test_of_every_pair() => ForAll(20, draws =>
        {
            string Box(int left, int bottom) =>
                Maps.Box(left, bottom, left + 1 + draws.Below(4), bottom + 1 + draws.Below(4));
            List<MapLayer> map = Maps.Layers(
                Numbered(Enumerable.Range(0, 30).Select(_ => Box(draws.Below(12), draws.Below(12))))
            );
            Envelope[] boxes = [.. map[0].Features.Select(feature => feature.Parts[0].EnvelopeInternal)];
            int[] Touching(int d) => [.. Enumerable.Range(0, 30).Where(e => e != d && boxes[d].Intersects(boxes[e]))];
            Assert.Equal(Enumerable.Range(0, 30).Select(Touching), Graph(map, new RunContext()).Lists());
        });

    [Fact]
    public void The_search_stops_when_it_is_cancelled()
    {
        MapMatch match = MapMatch.Of(Maps.Layers(Numbered([Triangle])), null, ["A0"], new RunContext());
        var cancelled = new RunContext(new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => Contiguity.Of(match, 1, cancelled));
    }

    private static string Numbered(IEnumerable<string> polygons) =>
        Maps.Collection(polygons.Select((rings, d) => Maps.Feature($"\"id\":\"A{d}\"", rings)));

    private static NeighborGraph Graph(List<MapLayer> map, RunContext context)
    {
        string[] areas = [.. map[0].Values("id").OfType<string>()];
        return Contiguity.Of(MapMatch.Of(map, null, areas, context), areas.Length, context);
    }
}
