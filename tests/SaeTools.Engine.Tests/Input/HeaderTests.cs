using static SaeTools.Engine.Tests.ImportSupport;

namespace SaeTools.Engine.Tests;

/// <summary>The names of columns, and the advice where they are in doubt.</summary>
public class HeaderTests
{
    [Theory]
    [InlineData("k,,y,y\nA,1,2,3\nB,4,5,6", "Area|k|Column2|y|y_2")]
    [InlineData("k,y,z\n,-,-\nA,1,2\nB,4,5", "Area|k|y|z")]
    [InlineData("| k | y | z |\n|---|--:|--:|\n| A | 1 | 2 |\n| B | 4 | 5 |", "Area|k|y|z")]
    [InlineData("key  pay  tax\n---  ---  ---\nA    1    2\nB    4    5", "Area|key|pay|tax")]
    [InlineData("GEO_ID,NAME,B1_001E\nGeography,Name,Estimate!!Total\n05,A,12\n06,B,13", "Area|GEO_ID|NAME|B1_001E")]
    [InlineData(
        "place,2013,,2014,\n,number,conf %,number,conf %\nA,1.5,2,3,4\nB,5,6,7,8",
        "Area|place|2013 number|2013 conf %|2014 number|2014 conf %"
    )]
    [InlineData("age,geo\\time\t2020 \t2021 \nY15,DE\t1.5 \t: \nY15,FR\t2.5 b\t3.5 ", "Area|age|geo|2020|2021")]
    public void Columns_get_one_name_each(string text, string names)
    {
        Table table = Read(text);
        Assert.Equal(names.Split('|'), table.Columns.Select(column => column.Name));
        Assert.Equal(2, table.RowCount);
    }

    [Fact]
    public void Skip_is_advised_only_where_numbers_could_be_names()
    {
        const string Data = "Title\nA,1.5,7\nB,2.5,3";
        Assert.DoesNotContain("-Skip", Assert.Throws<SaeException>(() => Read(Data)).Message, StringComparison.Ordinal);
        Assert.Equal("A,1.5,7|B,2.5,3", Rows(Read(Data, new() { Header = ["k", "y", "n"] })));
        Assert.Contains("looks like data", Warnings(Data, new() { Skip = 1 }), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Title\nk,5,10,15\nA,1,7,2\nB,2,3,4", 1)]
    [InlineData("k,0,10,65\nA,1,7,2\nB,2,3,4", 0)]
    [InlineData("Title\n\nk;5;10\nA;1,5;7\nB;2,5;3", 2)]
    [InlineData("sep=;\nTitle\nk;5;10\nA;1,5;7\nB;2,5;3", 2)]
    public void The_advised_Skip_makes_numbers_the_names(string text, int skip)
    {
        Refuses(ErrorId.AmbiguousFormat, $"-Skip {skip}.", () => Read(text));
        Assert.Equal([7.0, 3.0], Read(text, new() { Skip = skip }).Cells("10"));
        Assert.Empty(Warnings(text, new() { Skip = skip }));
    }

    [Fact]
    public void Words_under_the_header_can_be_the_header_or_an_area()
    {
        const string Text = "Title\nk,y,z\nA,np,low\nB,1,2\nC,3,4";
        Assert.Matches("-Skip 2.*-MissingValue", Warnings(Text));
        Assert.Equal([1.0, 3.0], Read(Text, new() { Skip = 2 }).Cells("np"));
        Assert.Equal("A,,|B,1,2|C,3,4", Rows(Read(Text, new() { MissingValues = ["np", "low"] })));
    }

    [Fact]
    public void A_Skip_that_leaves_titles_or_tables_still_finds_the_header()
    {
        const string Tables = "One\nk,y\nA,1\nB,2\n\nTwo\nk,z\nA,5\nB,7";
        Assert.Equal([5.0, 7.0], Read(Tables, new() { Skip = 1, Table = 2 }).Cells("z"));
        Assert.Equal([5.0, 7.0], Read(Tables, new() { Skip = 5 }).Cells("z"));
        Refuses(ErrorId.InvalidFile, "Skip fewer", () => Read(Tables, new() { Skip = 9 }));
    }
}
