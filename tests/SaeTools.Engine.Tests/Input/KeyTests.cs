namespace SaeTools.Engine.Tests;

public class KeyTests
{
    [Theory]
    [InlineData("1 12", "5 133", "01005|12133")]
    [InlineData("01 1", "001 3", "01001|01003")]
    [InlineData("1.0 12.0", "5.0 133.0", "01005|12133")]
    [InlineData("1 12", "Bay Lee", "01 / Bay|12 / Lee")]
    [InlineData("AL FL", "7 7A", "AL / 7|FL / 7A")]
    public void Parts_make_one_key(string states, string counties, string expected)
    {
        var table = new Table([Column.Of("state", states.Split(' ')), Column.Of("county", counties.Split(' '))], 2);
        Assert.Equal(expected.Split('|'), AreaTable.OfAreas(table, new KeyColumns(["state", "county"])).Areas);
    }

    [Fact]
    public void A_stream_is_named_by_the_widths_of_all_its_rows()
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
    public void Keys_match_across_spellings(string left, string right, bool matches) =>
        Assert.Equal(matches ? 0 : -1, KeyMatcher.Match([left], [right])[0]);

    [Fact]
    public void A_key_with_two_possible_partners_gets_neither() =>
        Assert.Equal([-1], KeyMatcher.Match(["01001"], ["0500000US01001", "8600000US01001"]));

    [Fact]
    public void Repeated_keys_share_a_partner() =>
        Assert.Equal([1, 0, 1], KeyMatcher.MatchEach(["2", "1", "2"], ["01", "02"]));

    [Theory]
    [InlineData(",code,y\n1,A,1.5\n2,B,2.5")]
    [InlineData("Unnamed: 0,code,y\n0,A,1.5\n7,B,2.5")]
    [InlineData(",code,y\n9,A,1.5\n4,B,2.5")]
    [InlineData(",X,code,y\n1,1,A,1.5\n2,2,B,2.5")]
    [InlineData(",y\nA,1.5\nB,2.5")]
    public void Row_numbers_are_never_the_key(string text) => Assert.Equal(["A", "B"], Read(text).Cells("Area"));

    [Theory]
    [InlineData(",district,y\n7,101,1.5\n2,102,2.5")]
    [InlineData(",fips,y\n700,101,1.5\n200,102,2.5")]
    [InlineData(",district,y\n99999,101,1.5\n1e+05,102,2.5")]
    [InlineData(",X.1,X,district,y\n1,1,3,101,1.5\n2,2,9,102,2.5")]
    [InlineData("index,district,y\n0,101,1.5\n1,102,2.5")]
    [InlineData("index,district,y\n3,101,1.5\n8,102,2.5")]
    [InlineData("index,people,y\n101,52,1.5\n102,71,2.5")]
    public void Row_numbers_give_way_to_numeric_codes(string text) =>
        Assert.Equal(["101", "102"], Read(text).Cells("Area"));

    [Theory]
    [InlineData(",district,y\n700,1,1.5\n200,2,2.5", "700", "district", "1")]
    [InlineData(",people,y\n1001,52,1.5\n1003,71,2.5", "52", "Column1", "1001")]
    public void A_choice_between_codes_and_row_numbers_is_told(string text, string key, string other, string otherKey)
    {
        var context = new RunContext();
        Assert.Equal(key, Read(text, null, context).Cells("Area")[0]);
        Assert.Contains($"-Area '{other}'", context.Warnings(), StringComparison.Ordinal);

        Assert.Equal(otherKey, Read(text, new() { Area = other }, context).Cells("Area")[0]);
        Assert.Empty(context.Warnings());
    }

    [Fact]
    public void A_table_of_many_dimensions_has_its_likeliest_key_named_first()
    {
        string[] ages = ["young", "old"];
        string[] sexes = ["men", "women"];
        string[] places = ["AT", "BE", "CZ"];
        IEnumerable<string> lines =
            from age in ages
            from sex in sexes
            from place in places
            select $"{age},{sex},{place},1.5";
        Table table = Read("age,sex,geo,y\n" + string.Join('\n', lines));

        Refuses(ErrorId.DuplicateArea, "codes: 'geo', 'age', 'sex'", () => AreaTable.OfAreas(table, null));
    }

    [Fact]
    public void The_lower_name_of_a_joined_header_leads_to_the_whole()
    {
        Table table = Read("Geographic information code,cove\nA,1");
        Refuses(ErrorId.ColumnNotFound, "mean 'Geographic information code'", () => table.Require("code"));
    }

    [Theory]
    [InlineData(",y,n\n1001,1.5,7\n1003,2.5,8", "1001 1003")]
    [InlineData(",y,name\n1001,1.5,A\n1003,2.5,B", "1001 1003")]
    [InlineData(",name,y\n01,A,1.5\n02,B,2.5", "01 02")]
    [InlineData(",n,y\n1,15,1.5\n2,25,2.5", "1 2")]
    public void Codes_under_an_empty_corner_are_the_key_and_so_are_row_numbers_alone(string text, string areas)
    {
        Assert.Equal(areas.Split(' '), Read(text).Cells("Area"));
        Assert.Empty(ImportSupport.Warnings(text));
    }

    [Theory]
    [InlineData(",y\n1,1.5\n2,2.5", null, true)]
    [InlineData(",y\n1,1.5\n2,2.5", "Column1", false)]
    [InlineData(",id,y\n1,1,1.5\n2,2,2.5", null, false)]
    [InlineData(",y\n1001,1.5\n1003,2.5", null, false)]
    public void A_join_by_position_is_told_unless_it_is_asked_for(string text, string? key, bool warns)
    {
        var context = new RunContext();
        new JoinKeys(key, key, null).Open(Read(text), Read(text), "-With", context);
        Assert.Equal(warns, context.Warnings().Contains("by position", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("sex,y,place\nF,1.5,A\nF,2.5,B", ErrorId.DuplicateArea, "key: 'place'", "place")]
    [InlineData("y,place\n1.5,A\n2.5,B", ErrorId.ColumnNotFound, "could: 'place'", "place")]
    [InlineData(",n,place\n1,15,A\n2,25,B", ErrorId.ColumnNotFound, "could: 'place'", "place")]
    [InlineData("st,co,y\n1,1,.5\n1,2,.5\n2,1,.5", ErrorId.DuplicateArea, "'st', 'co' could", "st co")]
    public void A_first_column_that_is_no_key_gets_advice_that_works(string text, ErrorId id, string advice, string key)
    {
        Refuses(id, advice, () => AreaTable.OfAreas(Read(text), null));
        Assert.Equal(key.Split(' '), AreaTable.OfAreas(Read(text), key.Split(' ')).KeyColumns.Names);
        Assert.Equal("Area", AreaTable.OfAreas(Read(text, new() { Area = key.Split(' ') }), null).Key.Name);
    }

    [Theory]
    [InlineData(JoinType.Full, "01|b|é|left|right")]
    [InlineData(JoinType.Left, "01|b|é|left")]
    [InlineData(JoinType.Inner, "01|b|é")]
    public void A_join_matches_loosely_keeps_order_and_reports_the_rest(JoinType type, string areas)
    {
        var context = new RunContext();
        AreaTable left = AreaTable.OfAreas(Read("Area,same,y\n01,1,5\nb,2,6\né,3,7\nleft,4,8"), null);
        AreaTable right = AreaTable.OfAreas(Read("Area,same,y\nright,9,1\ne\u0301,3,2\nB,2,3\n1,1,4"), null);

        Table joined = TableJoin.Join(left, right, type, context);

        Assert.Equal(areas, string.Join('|', joined.Cells("Area")));
        Assert.Equal(["Area", "same", "y", "y_2"], joined.Columns.Select(column => column.Name));
        Assert.Equal([4.0, 3.0, 2.0], joined.Cells("y_2")[..3]);
        Assert.Matches("(?s)'left'.*'right'", context.Warnings());
    }

    [Theory]
    [InlineData("region,district,y\n1,101,0.5\n1,102,0.7", "101 102")]
    [InlineData("Notes,State,State Code,County,Deaths\n,AL,01,Autauga,20\n,AL,01,Baldwin,30", "Autauga Baldwin")]
    [InlineData("land,n,ort,y,y_se\nN,5,Aach,0.5,0.1\nN,7,Bonn,0.7,0.1", "Aach Bonn")]
    [InlineData("y,y_se,year,district\n1.5,1,2020,A\n2.5,1,2021,A", "A A")]
    [InlineData("district,hhid,name,income\nA,1,Ann,10\nA,2,Bo,20", "A A")]
    [InlineData("district,year,y,y_se\nA,2020,10,1\nA,2021,20,2", "A A")]
    public void Areas_that_do_not_repeat_are_preferred_but_not_households(string text, string areas) =>
        Assert.Equal(areas.Split(' '), Read(text).Cells("Area"));

    [Theory]
    [InlineData("name,k,y\nN,1,5\nN,2,7", "k,x\n1,1\n2,1\n3,1", "1 2 3")]
    [InlineData("name,k,y\nA,1,5\nB,2,7", "k,x\n1,1\n2,1\n3,1", "A B 3")]
    [InlineData("name,k,y\nA,1,5\nB,2,7", "k,name\n1,A\n2,B\n3,C", "A B C")]
    public void A_table_that_is_joined_by_another_column_has_an_area_in_every_row(
        string left,
        string right,
        string areas
    )
    {
        var context = new RunContext();
        (AreaTable piped, AreaTable other) = new JoinKeys("k", null, null).Open(Read(left), Read(right), "it", context);
        Table joined = TableJoin.Join(piped, other, JoinType.Full, context);
        Assert.Equal(areas.Split(' '), AreaTable.OfAreas(joined, null).Areas);
    }

    [Fact]
    public void Keys_of_several_columns_join_part_by_part() =>
        Assert.Equal(
            "1001,10,1,1.5,8|0111,1,11,2.5,|01001,1,1,,7|01101,1,101,,9",
            PeriodKeyTests.Joined(
                "st,co,y\n10,1,1.5\n1,11,2.5",
                "st,co,x\n1,1,7\n10,1,8\n1,101,9",
                new JoinKeys(new KeyColumns(["st", "co"]), null, null)
            )
        );

    [Theory]
    [InlineData("0100000US 0400000US01 0500000US01001 0500000US01003", "0100000US 0400000US01")]
    [InlineData("0400000US01 0400000US02", "")]
    [InlineData("00000 01000 01001 02000 Total", "00000 01000 Total")]
    [InlineData("10998 10999 11000 11001", "")]
    public void Totals_are_known_by_name_or_code(string areas, string totals) =>
        Assert.Equal(totals, string.Join(' ', TotalRows.Among(areas.Split(' '))));
}
