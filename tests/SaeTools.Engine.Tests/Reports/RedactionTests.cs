using SaeTools.Engine.Reports;

namespace SaeTools.Engine.Tests;

public class RedactionTests
{
    [Theory]
    [InlineData("/home/o''neill/map.json", "map.json")]
    [InlineData(@"C:\PROGRA~1\maps\tracts\", "tracts")]
    [InlineData(@"\\server\share\census", "census")]
    [InlineData("~/census", "census")]
    [InlineData("../census", "census")]
    [InlineData("Temp:/census", "census")]
    [InlineData("projects/secret/map.shp", "map.shp")]
    [InlineData("y ~ a/b.c", "y ~ a/b.c")]
    [InlineData("price/m2", "price/m2")]
    public void A_path_loses_its_folders_and_nothing_else_does(string given, string shown) =>
        Assert.Equal($"Fit -A '{shown}' -B 'x'", Redaction.OfFolders($"Fit -A '{given}' -B 'x'"));
}
