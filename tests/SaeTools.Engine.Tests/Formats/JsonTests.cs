using System.Text;
using System.Text.Json;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class JsonTests
{
    private const string Objects =
        """[{"k":"A","y":1.234,"at":{"x":1}}, {"y":"2.500","k":"B","id":9007199254740993}]""";
    private const string CensusRows = """
        [["NAME","B19013_001E","B19013_001EA","county"],
        ["A","250001","250,000+","001"],["B","-666666666",null,"003"],["C","5",null,"005"],["D","7",null,"007"]]
        """;

    [Fact]
    public void The_sample_gives_the_same_estimates()
    {
        Table sample = Load("districts.csv");
        IEnumerable<Dictionary<string, object?>> records = Enumerable
            .Range(0, sample.RowCount)
            .Select(row => sample.Columns.ToDictionary(column => column.Name, column => column[row]));
        HoldsTheSample(JsonSerializer.SerializeToUtf8Bytes(records));
        HoldsTheSample(JsonSerializer.SerializeToUtf8Bytes(new { count = 120, data = records }));
        HoldsTheSample(Bytes(string.Join("\r\n", records.Select(record => JsonSerializer.Serialize(record)))));
        HoldsTheSample([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(JsonSerializer.Serialize(records))]);
    }

    [Fact]
    public void Objects_may_differ_in_order_and_in_their_properties()
    {
        Table table = Read(Objects);
        Assert.Equal([1.234, 2.5], table.Cells("y"));
        Assert.Equal([1.0, null], table.Cells("at.x"));
        Assert.Equal([null, "9007199254740993"], table.Cells("id"));
    }

    [Theory, InlineData("12345678901234567890123"), InlineData("-9007199254740993"), InlineData("1000000000000001")]
    public void A_long_identifier_keeps_its_digits(string id) =>
        Assert.Equal([id, "7"], Read($$"""[{"k":"A","id":{{id}}}, {"k":"B","id":7}]""").Cells("id"));

    [Fact]
    public void Python_s_NaN_is_no_value() =>
        Assert.Equal([null, 7.0], Read("""[{"k":"A","y":NaN}, {"k":"B","y":7}]""").Cells("y"));

    [Fact]
    public void The_Census_API_keeps_its_codes_and_loses_its_stand_ins()
    {
        Table table = Read(CensusRows);
        Assert.Equal([null, null, 5.0, 7.0], table.Cells("B19013_001E"));
        Assert.Equal("001", table.Cells("county")[0]);
    }

    [Theory]
    [InlineData("[{\"k\":1},\n{\"k\":", "line 2")]
    [InlineData("[]", "no records")]
    [InlineData("[{\"k\":1},[2]]", "record 2 is not an object")]
    [InlineData("[[\"k\",\"y\"],[1]]", "record 1 has 1 value for 2 names")]
    [InlineData("[[1,2],[3,4]]", "not a row of names")]
    [InlineData("[{\"k\":1,\"k\":2}]", "two values for 'k'")]
    [InlineData("{\"type\":\"FeatureCollection\",\"features\":[{}]}", "a map")]
    public void What_is_no_table_is_refused(string json, string reason) =>
        Refuses(ErrorId.InvalidFile, reason, () => Read(json));

    [Fact]
    public void Text_may_start_with_a_bracket() => Assert.Equal([1.0, 2.0], Read("[id],y\nA,1\nB,2\n").Cells("y"));

    [Fact]
    public void Fuzz() =>
        Fuzzer.Survives(Bytes(Objects), Bytes(CensusRows), Bytes("{\"k\":\"\\u00e9\",\"y\":[1]}\n{\"k\":true}"));
}
