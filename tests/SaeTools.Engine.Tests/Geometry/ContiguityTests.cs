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

    [Theory]
    [InlineData(0.2, null, true, "")]
    [InlineData(0.2, 0.0, false, "")]
    [InlineData(15, null, false, "close such gaps with -Snap 30;")]
    [InlineData(15, 30.0, true, "")]
    [InlineData(100, null, false, "")]
    [InlineData(100, 900.0, true, "check its units")]
    public void A_sliver_is_closed_and_a_wider_gap_needs_snap(double gap, double? snap, bool touches, string warning)
    {
        var context = new RunContext();
        string map = Numbered([Maps.Box(0, 0, 1000, 1000), Maps.Box(1000 + gap, 0, 2000, 1000)]);
        Assert.Equal(touches ? 2 : 0, Graph(Maps.Layers(map), context, snap).LinkCount);
        string warnings = context.Warnings();
        Assert.Contains(warning, warnings);
        Assert.Equal(warning == "", warnings == "");
    }

    [Fact]
    public void A_clean_map_gains_no_pair_across_a_thin_area_or_a_short_border()
    {
        string thin = Numbered([
            Maps.Box(0, 0, 1000, 1000),
            Maps.Box(1000, 0, 1001, 1000),
            Maps.Box(1001, 0, 2000, 1000),
        ]);
        Assert.Equal([1], Graph(Maps.Layers(thin), new RunContext()).Lists()[0]);
        string bricks = Numbered([
            Maps.Box(0, 0, 1000, 1000),
            Maps.Box(1000, 0, 2000, 1000),
            Maps.Box(0, 1000, 1001, 2000),
            Maps.Box(1001, 1000, 2000, 2000),
        ]);
        Assert.Equal([1, 2], Graph(Maps.Layers(bricks), new RunContext()).Lists()[0]);
    }

    [Theory]
    [InlineData(179, -179, -179)]
    [InlineData(179, 180, -180)]
    [InlineData(359, 1, 1)]
    public void Longitudes_wrap(double west, double east, double next)
    {
        string map = Numbered([Maps.Box(west, 0, east, 1), Maps.Box(next, 0, next + 1, 1), Maps.Box(20, 0, 21, 1)]);
        int[][] lists = Graph(Maps.Layers(map), new RunContext()).Lists();
        Assert.Equal([1], lists[0]);
        Assert.Empty(lists[2]);
    }

    [Fact]
    public void The_search_stops_when_it_is_cancelled()
    {
        MapMatch match = MapMatch.Of(Maps.Layers(Numbered([Triangle])), null, ["A0"], new RunContext());
        var cancelled = new RunContext(new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => Contiguity.Of(match, 1, cancelled));
    }

    private static string Numbered(IEnumerable<string> polygons) =>
        Maps.Collection(polygons.Select((rings, d) => Maps.Feature($"\"id\":\"A{d}\"", rings)));

    private static NeighborGraph Graph(List<MapLayer> map, RunContext context, double? snap = null)
    {
        string[] areas = [.. map[0].Values("id").OfType<string>()];
        return Contiguity.Of(MapMatch.Of(map, null, areas, context), areas.Length, context, snap);
    }
}
