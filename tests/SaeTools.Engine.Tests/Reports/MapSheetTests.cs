using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using SaeTools.Engine.Reports.Maps;

namespace SaeTools.Engine.Tests;

public class MapSheetTests
{
    /// <summary>Sixty by twenty-five degrees, in 60 shapes.</summary>
    private static readonly Piece[] Mainland =
    [
        .. Enumerable.Range(0, 60).Select(i => Box(i, -125 + 5 * (i % 12), 24 + 5 * (i / 12), 5, 5)),
    ];

    [Theory, InlineData(10, 60), InlineData(-175, 340)]
    public void Areas_keep_their_proportions_in_a_region_and_in_the_world(double west, double width)
    {
        double[] edges = [-10, 10, 30, 50, 70];
        Piece[] bands = [.. edges.SkipLast(1).Select((south, i) => Box(i, west, south, width, 20))];
        double[] sines = edges.Map(latitude => Math.Sin(double.DegreesToRadians(latitude)));
        double[] onSphere = [.. sines.Zip(sines.Skip(1), (south, north) => north - south)];

        double[] drawn = [.. MapSheet.Of(bands).Pieces.Select(piece => Area.OfRing(piece.Rings[0]))];

        Close(onSphere.Map(area => area / onSphere.Sum()), drawn.Map(area => area / drawn.Sum()), 1e-3);
    }

    [Fact]
    public void Projected_coordinates_are_only_scaled_with_north_up()
    {
        MapSheet sheet = MapSheet.Of([Box(0, 400_000, 100_000, 4_000, 1_000), Box(1, 400_000, 101_000, 2_000, 1_000)]);

        Assert.Equal(
            [new Envelope(0, 1, 0.25, 0.5), new Envelope(0, 0.5, 0, 0.25)],
            sheet.Pieces.Select(own => own.Box)
        );
    }

    [Fact]
    public void Far_parts_get_insets_and_leave_the_mainland_the_whole_width()
    {
        Piece[] alaska = [Box(60, -168, 55, 38, 16), Box(60, 172, 52, 7, 1), Box(60, -179, 52, 10, 2)];
        Piece hawaii = Box(61, -160, 19, 5, 3);
        Piece unreported = Box(62, -67, 17, 2, 0.5) with { IsReported = false };

        MapSheet sheet = MapSheet.Of([.. Mainland, .. alaska, hawaii, unreported]);

        Assert.Equal(1, Piece.BoxOf(sheet.Pieces.Where(piece => piece.Shape < 60)).Width, 1e-9);
        Assert.Equal(2, sheet.Insets.Count);
        Assert.True(sheet.Insets[0].Frame.Covers(Piece.BoxOf(sheet.Pieces.Where(piece => piece.Shape == 60))));
        Assert.True(sheet.Insets[0].Scale < 1);
        Assert.DoesNotContain(sheet.Pieces, piece => piece.Shape == unreported.Shape);
    }

    [Fact]
    public void A_near_island_stays_where_it_is() =>
        Assert.Empty(MapSheet.Of([.. Mainland, Box(60, -90, 18, 2, 1)]).Insets);

    [Fact]
    public void A_region_across_the_date_line_stays_in_one_stretch()
    {
        Piece across = Box(1, 179, -17, -358, 2);

        Piece[] pieces = MapSheet.Of([Box(0, 177, -17, 2, 2), across, Box(2, -179, -17, 2, 2)]).Pieces;

        Assert.All(pieces, piece => Assert.Equal(1 / 3.0, piece.Box.Width, 0.01));
        Assert.Equal([0, 1, 2], pieces.OrderBy(piece => piece.Box.MinX).Select(piece => piece.Shape));
    }

    [Fact]
    public void A_ring_around_the_Earth_does_not_collapse()
    {
        Piece antarctica = MapSheet.Of([Box(0, -180, -90, 360, 20), Box(1, 10, 40, 10, 10)]).Pieces[0];

        Assert.Equal(1, antarctica.Box.Width, 1e-9);
        Assert.True(Area.OfRing(antarctica.Rings[0]) > 0.01);
    }

    [Fact]
    public void A_countrys_map_is_cut_down_to_the_reported_part()
    {
        Piece[] pieces = [.. Mainland.Select(piece => piece with { IsReported = piece.Shape is 0 or 13 })];

        Assert.Equal([0, 1, 12, 13], MapSheet.Of(pieces).Pieces.Select(piece => piece.Shape));
    }

    [Fact]
    public void A_shape_is_drawn_before_those_inside_it()
    {
        MapSheet sheet = MapSheet.Of([Box(0, 1, 1, 1, 1), Box(1, 0, 0, 9, 9), Box(2, 0, 0, 3, 3)]);

        Assert.Equal([1, 2, 0], new Outlines(sheet, new RunContext()).Paths.Select(path => path.Shape));
    }

    private static Piece Box(int shape, double west, double south, double width, double height)
    {
        double east = west + width;
        double north = south + height;
        return new Piece(
            shape,
            true,
            [
                [new(west, south), new(east, south), new(east, north), new(west, north), new(west, south)],
            ]
        );
    }
}
