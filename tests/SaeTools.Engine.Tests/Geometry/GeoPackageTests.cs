using SaeTools.Engine.Geometry;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public sealed class GeoPackageTests
{
    private const string Header = "4750000100000000";

    [Fact]
    public void Each_layer_of_polygons_is_read_with_its_properties()
    {
        MapLayer towns = Layers(Fixture("towns.gpkg")).Single();
        Assert.Equal(["fid", "area", "code", "name, local"], towns.PropertyNames());
        Assert.Equal(["40", "40.5", "69960", "Łódź 40"], towns.Features[^1].Properties.Values);
        Assert.Equal(
            Enumerable.Repeat(1.0, 40),
            towns.Features.Select(town => Math.Round(town.Parts.Single().Area, 9))
        );
        Assert.Equal(103, towns.Features[0].Parts[0].NumPoints);
    }

    [Fact]
    public void A_curved_polygon_is_taken_by_its_points()
    {
        double[] points = [0, 0, 2, 0, 2, 2, 0, 2, 0, 0];
        string surfaceOfOneCircularRing = "010C00000001000000" + "010A00000001000000" + "010800000005000000";
        byte[] shape =
        [
            .. Convert.FromHexString(Header + surfaceOfOneCircularRing),
            .. points.SelectMany(BitConverter.GetBytes),
        ];
        Assert.Equal(4, new WellKnownBinary(shape).Polygons().Single().Area);
    }

    [Theory, InlineData("010700000001000000", "too deep"), InlineData("0103000000FFFFFF7F", "ends early")]
    public void False_claims_of_a_shape_are_refused(string part, string naming)
    {
        byte[] shape = Convert.FromHexString(Header + string.Concat(Enumerable.Repeat(part, 100)));
        Assert.Contains(naming, Assert.Throws<FormatException>(new WellKnownBinary(shape).Polygons).Message);
    }

    [Fact]
    public void A_file_that_is_cut_short_is_refused() =>
        Refuses(ErrorId.InvalidFile, "GeoPackage is damaged", () => Layers(Fixture("towns.gpkg")[..5_000]));

    [Fact]
    public void Fuzz() => Fuzzer.Survives([Fixture("towns.gpkg")], file => Layers(file));

    private static List<MapLayer> Layers(byte[] file) => MapFile.Read(file, "no such map.gpkg", new RunContext());
}
