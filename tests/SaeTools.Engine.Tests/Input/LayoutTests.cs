using static SaeTools.Engine.Tests.ImportSupport;

namespace SaeTools.Engine.Tests;

/// <summary>Tables, sections, footers and broken lines in text files. Each message's advice is followed.</summary>
public class LayoutTests
{
    [Theory]
    [InlineData(
        "2020\n\nk,y\nA,1\nB,2\n\n2021\n\nk,y\nA,3\nB,4\n\n2022\n\nk,y\nA,5\nB,6",
        "A,1|B,2",
        "A,3|B,4",
        "A,5|B,6"
    )]
    [InlineData("k,y\nA,1\nB,2\nk,y\nC,3\nD,4", "A,1|B,2", "C,3|D,4")]
    [InlineData("k,y\nA,1\nB,2\nWomen\nid,n,z\nC,3,4\nD,5,6\nE,7,8", "A,1|B,2", "C,3,4|D,5,6|E,7,8")]
    [InlineData("k,y,z\n,%,%\nA,1,2\nB,3,4\nSource: us\n\nid,n,m\n,kg,t\nC,5,6\nD,7,8", "A,1,2|B,3,4", "C,5,6|D,7,8")]
    [InlineData("k,y,,k,z\nA,1,,B,3\nB,2,,A,4", "A,1|B,2", "B,3|A,4")]
    [InlineData("k,y,,name,z\nA,1,,B,3\nB,2,,A,4", "A,1|B,2", "B,3|A,4")]
    [InlineData("k,y,z\nAll,1,2\n\nid,n,m\nC,3,4\nD,5,6", "All,1,2", "C,3,4|D,5,6")]
    public void Each_of_several_tables_can_be_picked(string text, params string[] tables)
    {
        Refuses(ErrorId.AmbiguousFormat, $"There are {tables.Length} tables", () => Read(text));
        Assert.Equal(tables, tables.Select((_, i) => Rows(Read(text, new() { Table = i + 1 }))));
        Refuses(ErrorId.InvalidArgument, $"up to {tables.Length}", () =>
            Read(text, new() { Table = tables.Length + 1 })
        );
    }

    [Theory]
    [InlineData("Sample size,5000\nResponse,0.8\n\nk,y,z\nA,1,2\nB,3,4\nC,5,6", "A,1,2|B,3,4|C,5,6")]
    [InlineData("k,y,z\nA,1,2\nB,3,4\n\nC,s,s\nD,5,6", "A,1,2|B,3,4|C,s,s|D,5,6")]
    [InlineData("k,y\nA,1\nB,2\n\"---\"\n\"Dataset: Deaths\"\n\"Query\"", "A,1|B,2")]
    [InlineData("k,n,y\nA,1,2\nB,3,4\n,,Country", "A,1,2|B,3,4")]
    [InlineData("k,y,new,goal\nA,1,\nB,2,", "A,1,,|B,2,,")]
    [InlineData("\"k\" \"y\"\n\"1\" \"A\" 1.5\n\"2\" \"B\" 2.5", "1,A,1.5|2,B,2.5")]
    [InlineData("k,note\nA,\"two\nlines\"\nB,5\" pipe", "A,two\nlines|B,5\" pipe")]
    [InlineData("```csv\nk,y\nA,1\nB,2\n```", "A,1|B,2")]
    [InlineData("# made by us, 2020\n# unit: %, of all\nk,y\nA,1\nB,2", "A,1|B,2")]
    [InlineData(" k | y \n---+---\n A | 1\n B | 2\n(2 rows)", "A,1|B,2")]
    [InlineData("k,y\n-,-\nA,1\nB,2\n\n(2 rows affected)", "A,1|B,2")]
    [InlineData("+---+---+\n| k | y |\n+---+---+\n| A | 1 |\n| B | 2 |\n+---+---+\n2 rows in set", "A,1|B,2")]
    [InlineData("k,y,,rank\n1,1.5,,2\n2,2.5,,1", "1,1.5,,2|2,2.5,,1")]
    public void One_untidy_table_is_read(string text, string rows) => Assert.Equal(rows, Rows(Read(text)));

    [Theory]
    [InlineData("k,y\n2021,\nA,1\nB,2\n2020,\nA,3\nB,4", "A,1,2021|B,2,2021|A,3,2020|B,4,2020")]
    [InlineData("k,y\nNorth\nA,1\nB,2\nSouth\nC,3", "A,1,North|B,2,North|C,3,South")]
    [InlineData(
        "k,y\nMen,\nA,1\nB,\nC,2\nD,\nWomen,\nA,3\nB,\nC,4",
        "A,1,Men|B,,Men|C,2,Men|D,,Men|A,3,Women|B,,Women|C,4,Women"
    )]
    [InlineData("k,y\nMen,\nA,\nB,1\nWomen,\nA,\nB,2", "A,,Men|B,1,Men|A,,Women|B,2,Women")]
    [InlineData("k,y\n2020\nMen\nA,1\nWomen\nA,2\n2021\nMen\nA,3", "A,1,2020 / Men|A,2,2020 / Women|A,3,2021 / Men")]
    [InlineData("k,y,z\n,Men,\nA,1,2\nB,3,4\n,Women,\nA,5,6", "A,1,2,Men|B,3,4,Men|A,5,6,Women")]
    [InlineData("k,y\nA,\nB,1\nC,\nD,2", "A,|B,1|C,|D,2")]
    [InlineData("Men,\nk,y\nA,1\nB,2\nWomen,\nA,3\nB,4", "A,1,Men|B,2,Men|A,3,Women|B,4,Women")]
    [InlineData("k,y\nA,1\nB,2\nWomen,\nA,3\nB,4", "A,1,|B,2,|A,3,Women|B,4,Women")]
    [InlineData("k,y\nA,1\nB,\nA,3\nB,", "A,1|B,|A,3|B,")]
    public void Headings_become_a_column(string text, string rows) => Assert.Equal(rows, Rows(Read(text)));

    [Theory]
    [InlineData("k,s,t\nA,1,x\nB,5\" pipe,\"open\nC,3,x", "line 3", "k,s,t\nA,1,x\nB,5\" pipe,open\nC,3,x")]
    [InlineData("k,t,y\nA,\"a,1\nB,\"b\",2\nC,c,3", "line 2", "k,t,y\nA,\"a\",1\nB,\"b\",2\nC,c,3")]
    [InlineData("k,x,y\nA,1,2\nB,3\nC,5,6", "Line 3.*Add the missing", "k,x,y\nA,1,2\nB,3,\nC,5,6")]
    [InlineData("k,y\nA,1\nB, b,2\nC,3", "Line 3.*quotation marks", "k,y\nA,1\n\"B, b\",2\nC,3")]
    [InlineData("k,r,s\nA,n,1\nB,\",\"\nC,s,3", "Line 3.*ditto", "k,r,s\nA,n,1\nB,n,1\nC,s,3")]
    public void A_broken_line_is_refused_until_it_is_mended(string text, string advice, string mended)
    {
        SaeException error = Assert.Throws<SaeException>(() => Read(text));
        Assert.Equal(ErrorId.InvalidFile, error.Id);
        Assert.Matches(advice, error.Message);
        Assert.Equal(3, Read(mended).RowCount);
    }

    [Fact]
    public void A_last_row_that_may_be_a_note_or_an_area_is_told()
    {
        const string Start = "k,y\nBath,1\nYork,2\n";
        Assert.Matches("line 4.*write NA", Warnings(Start + "Isles of Scilly,"));
        Assert.Equal("Bath,1|York,2|Isles of Scilly,", Rows(Read(Start + "Isles of Scilly,NA")));
        Assert.Empty(Warnings(Start + "Figures are rounded.,"));
    }

    [Theory]
    [InlineData("k,region,y\nA,North,1\nB,\",2\nC,\",3\nD,South,4", "from line 3")]
    [InlineData("k,y\nA,1\nB,2\n,3", "lone number '3'")]
    [InlineData("k,pay, mean,n\nA,1,2\nB,3,4", "ends before column 'n'")]
    [InlineData("y,z\nA,1,2\nB,3,4", "one cell short")]
    public void A_guess_that_may_lose_or_misname_cells_is_told(string text, string warning) =>
        Assert.Contains(warning, Warnings(text), StringComparison.Ordinal);
}
