namespace SaeTools.Engine.Tests;

public class KeyTests
{
    [Theory]
    [InlineData("1 12", "5 133", "01005|12133")]
    [InlineData("01 1", "001 3", "01001|01003")]
    [InlineData("1 12", "Bay Lee", "01 / Bay|12 / Lee")]
    [InlineData("AL FL", "7 7A", "AL / 7|FL / 7A")]
    public void PartsMakeOneKey(string states, string counties, string expected)
    {
        var table = new Table([Column.Of("state", states.Split(' ')), Column.Of("county", counties.Split(' '))], 2);
        Assert.Equal(expected.Split('|'), AreaTable.OfAreas(table, new KeyColumns(["state", "county"])).Areas);
    }

    [Fact]
    public void AStreamIsNamedByTheWidthsOfAllItsRows()
    {
        var joiner = new KeyJoiner(2);
        int[] numbers = [joiner.Add(["1", "11"]), joiner.Add(["11", "1"]), joiner.Add(["01", "011"])];
        Assert.Equal([0, 1, 0], numbers);
        Assert.Equal(["01011", "11001"], joiner.Names());
    }

    [Theory]
    [InlineData("0500000US01001", "01001", true)]
    [InlineData("1001", "0500000US01001", true)]
    [InlineData("05000US01001", "0500000US01001", true)]
    [InlineData("860Z200US01001", "01001", true)]
    [InlineData("860Z200US01001", "0500000US01001", false)]
    [InlineData("1001.0", "01001", true)]
    [InlineData("00000", "0", true)]
    [InlineData("00000", "", false)]
    [InlineData("", "", false)]
    [InlineData("0100000US", "0", false)]
    public void KeysMatchAcrossSpellings(string left, string right, bool matches) =>
        Assert.Equal(matches ? 0 : -1, KeyMatcher.Match([left], [right])[0]);

    [Fact]
    public void AKeyWithTwoPossiblePartnersGetsNeither() =>
        Assert.Equal([-1], KeyMatcher.Match(["01001"], ["0500000US01001", "8600000US01001"]));

    [Fact]
    public void RepeatedKeysShareAPartner() =>
        Assert.Equal([1, 0, 1], KeyMatcher.MatchEach(["2", "1", "2"], ["01", "02"]));
}
