using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Tests;

public sealed class MapKeyTests
{
    [Fact]
    public void An_empty_property_matches_nothing_and_two_spellings_of_a_code_are_no_tie()
    {
        string map = Maps.Row(
            """ "properties":{"kind":"","GEO_ID":"0500000US01001","GEOID":1001} """,
            """ "properties":{"kind":"x","GEO_ID":"0500000US01003","GEOID":1003} """
        );
        var context = new RunContext();
        Assert.Equal([2, 1], Match(map, null, ["00000", "01003", "01001"], context).AreaOf);
        Assert.Equal("", context.Warnings());
        Refuses(ErrorId.InvalidArgument, "No feature", () => Match(map, null, ["00000"], context));
    }

    [Theory, InlineData("ID", "id"), InlineData("id", "feature.id")]
    public void A_property_and_the_feature_s_own_id_both_stay_candidates(string property, string own)
    {
        string map = Maps.Row(
            $$""" "id":"7","properties":{"{{property}}":101} """,
            $$""" "id":"8","properties":{"{{property}}":102} """
        );
        Assert.Equal(own, Match(map, null, ["7", "8"], new RunContext()).Key.Name);
        Assert.Equal(property, Match(map, null, ["101", "102"], new RunContext()).Key.Name);
        Assert.Equal(property, Match(map, "id", ["101", "102"], new RunContext()).Key.Name);
    }

    [Theory]
    [InlineData(""" "properties":{"OBJECTID":1} """, """ "properties":{"OBJECTID":2} """, "OBJECTID")]
    [InlineData(""" "id":"0" """, """ "id":"1" """, "id")]
    public void Row_numbers_match_only_when_they_are_named(string first, string second, string name)
    {
        string map = Maps.Row(first, second);
        Refuses(ErrorId.InvalidArgument, "row number", () => Match(map, null, ["1", "2"], new RunContext()));
        Assert.Contains(0, Match(map, name, ["1", "2"], new RunContext()).AreaOf);
    }

    [Fact]
    public void An_id_that_counts_gives_way_to_a_code_and_is_otherwise_used_with_a_warning()
    {
        var context = new RunContext();
        string coded = Maps.Row(""" "id":1,"properties":{"zone":2} """, """ "id":2,"properties":{"zone":9} """);
        Assert.Equal("zone", Match(coded, null, ["1", "2"], context).Key.Name);
        Assert.Matches("'zone' and 'id' both match", context.Warnings());
        Assert.Equal([0, 1], Match(Maps.Row("\"id\":1", "\"id\":2"), null, ["1", "2"], context).AreaOf);
        Assert.Matches("counts its features", context.Warnings());
    }

    [Fact]
    public void A_tie_is_a_warning_and_the_choice_is_noted()
    {
        string map = Maps.Row(""" "properties":{"a":"X","b":"Y"} """, """ "properties":{"a":"Y","b":"X"} """);
        var context = new RunContext();
        Match(map, null, ["X", "Y"], context);
        Assert.Matches("(?s)Map key: property 'a'.*'a' and 'b' both match", string.Concat(context.TakeNotices()));
        Assert.Equal([1, 0], Match(map, "B", ["X", "Y"], context).AreaOf);
        Assert.Equal("", context.Warnings());
        Refuses(ErrorId.ColumnNotFound, "the map has 'a', 'b'", () => Match(map, "c", ["X"], context));
    }

    [Fact]
    public void Several_properties_make_a_key_as_several_columns_do()
    {
        string map = Maps.Row(
            """ "properties":{"state":"01","county":"001","name":"East"} """,
            """ "properties":{"state":"02","county":"001","name":"East"} """
        );
        string[] codes = ["state", "county"];
        string[] names = ["STATE", "name"];
        Assert.Equal([1, 0], Match(map, codes, ["02001", "01001"], new RunContext()).AreaOf);
        Assert.Equal([1, 0], Match(map, codes, ["21", "11"], new RunContext()).AreaOf);
        Assert.Equal([-1, 0], Match(map, names, ["02 / East"], new RunContext()).AreaOf);
    }

    [Theory, InlineData("0.5", "0.7"), InlineData("120", "95")]
    public void A_measurement_is_the_key_only_if_nothing_else_can_be(string first, string second)
    {
        string map = Maps.Row(
            $$""" "properties":{"AREA":{{first}},"name":"A"} """,
            $$""" "properties":{"AREA":{{second}},"name":"B"} """
        );
        Assert.Equal("name", MapMatch.KeyOf(Maps.Layers(map), null, new RunContext()).Name);
    }

    [Fact]
    public void Counts_give_way_to_names_and_two_properties_serve_where_one_cannot()
    {
        var context = new RunContext();
        string counted = Maps.Row(
            """ "properties":{"sales":2962,"n":"A"} """,
            """ "properties":{"sales":87,"n":"B"} """
        );
        Assert.Equal("n", MapMatch.KeyOf(Maps.Layers(counted), null, context).Name);
        string paired = Maps.Row(
            """ "properties":{"a":"N","b":"X"} """,
            """ "properties":{"a":"N","b":"Y"} """,
            """ "properties":{"a":"S","b":"X"} """
        );
        Assert.Equal(["N / X", "N / Y", "S / X"], MapMatch.KeyOf(Maps.Layers(paired), null, context).Keys());
        Assert.Contains("named by two: a, b", context.Warnings());
    }

    [Fact]
    public void Features_that_nothing_tells_apart_are_numbered_with_a_warning()
    {
        var context = new RunContext();
        string map = Maps.Row(""" "properties":{"a":"N"} """, """ "properties":{"a":"N"} """);
        Assert.Equal(["1", "2"], MapMatch.KeyOf(Maps.Layers(map), null, context).Keys());
        Assert.Contains("numbered from 1", context.Warnings());
    }

    private static MapMatch Match(string map, KeyColumns? key, string[] areas, RunContext context) =>
        MapMatch.Of(Maps.Layers(map), key, areas, context);
}
