using SaeTools.Engine.Files;

namespace SaeTools.Engine.Tests;

/// <summary>Tables, sections, footers and cells of text files. Each message's advice is followed.</summary>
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

    [Fact]
    public void Numbers_among_many_stand_ins_are_numbers()
    {
        const string Text = "k;a;b\nA;s;s\nB;s;c\nC;9,5;s\nD;s;3\nE;s;c\nF;21,4;4\nG;s;c\nH;s;s";
        Assert.Equal(["s", "s", 9.5, "s", "s", 21.4, "s", "s"], Read(Text).Cells("a"));
        Assert.Matches("'s'.*-MissingValue", Warnings(Text));
        Assert.Empty(Warnings(Text, new() { MissingValues = ["s", "c"] }));
        Assert.Equal(["1", "a", "b", "c", "2"], Read("k,g,y\nA,1,1\nB,a,2\nC,b,3\nD,c,4\nE,2,5").Cells("g"));
    }

    [Theory]
    [InlineData("s s 12 s", 12.0)]
    [InlineData("Suppressed Unreliable 12.5 Missing Suppressed", 12.5)]
    [InlineData("s c 12 u 7 s 9 s", 12.0)]
    public void Few_numbers_among_few_words_are_numbers(string cells, double third)
    {
        string[] lines = [.. cells.Split(' ').Select((cell, row) => $"a{row},{cell},{row}")];
        string text = "k,y,n\n" + string.Join('\n', lines);
        string[] words = [.. cells.Split(' ').Where(cell => char.IsLetter(cell[0]))];

        Assert.Equal(third, Read(text).Cells("y")[2]);
        Assert.All(words, word => Assert.Contains($"'{word}'", Warnings(text), StringComparison.Ordinal));
        Assert.Empty(Warnings(text, new() { MissingValues = words }));
    }

    [Fact]
    public void A_dash_beside_a_dot_may_be_zero()
    {
        const string Text = "k;y;name\nA;1,5;a\nB;–;-\nC;.;c";
        Assert.Matches("line 3.*-ZeroValue '-'", Warnings(Text));
        Assert.Equal("A,1.5,a|B,0,-|C,,c", Rows(Read(Text, new() { ZeroValues = ["-"] })));
        Assert.Empty(Warnings(Text, new() { ZeroValues = ["-"] }));
        Assert.Empty(Warnings(Text, new() { MissingValues = ["-"] }));
        Assert.Empty(Warnings("k;y\nA;1,5\nB;-"));
        Assert.Contains("-ZeroValue", Warnings("k;y;z\nA;1,5;x\nB;-;2"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(": m", null), InlineData(": bm", null), InlineData(": @C", null), InlineData(": u@C", null)]
    [InlineData("8.2 bdep", 8.2), InlineData("1.2 m", "1.2 m"), InlineData(":c", null), InlineData("2 |C", 2.0)]
    public void Eurostat_flags(string cell, object? value) =>
        Assert.Equal(value, Read($"k\ty\nA\t1.25\nB\t{cell}\nC\t2.5").Cells("y")[1]);

    [Fact]
    public void An_estimate_annotated_as_a_bound_is_missing()
    {
        const string Text = "k,B1_001E,B1_001EA\nA,500,\nB,250001,\"250,000+\"\nC,2499,median-";
        Assert.Equal([500.0, null, null], Read(Text).Cells("B1_001E"));
        Assert.Contains("2 censored values, first '250001'", Warnings(Text), StringComparison.Ordinal);

        var piped = new Table(
            [Column.Of("k", ["B"]), Column.Of("B1_001E", ["250001"]), Column.Of("B1_001EA", ["250,000+"])],
            1
        );
        Assert.Equal([double.NaN], AreaTable.OfAreas(piped, null).Numbers("B1_001E", new RunContext()));
    }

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

    [Theory]
    [InlineData("k,region,y\nA,North,1\nB,\",2\nC,\",3\nD,South,4", "from line 3")]
    [InlineData("k,y\nA,1\nB,2\n,3", "lone number '3'")]
    [InlineData("k,pay, mean,n\nA,1,2\nB,3,4", "ends before column 'n'")]
    [InlineData("y,z\nA,1,2\nB,3,4", "one cell short")]
    public void A_guess_that_may_lose_or_misname_cells_is_told(string text, string warning) =>
        Assert.Contains(warning, Warnings(text), StringComparison.Ordinal);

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

    private static string Warnings(string text, ImportOptions? options = null)
    {
        var context = new RunContext();
        TableFile.Read(System.Text.Encoding.UTF8.GetBytes(text), options ?? new(), context);
        return context.Warnings();
    }

    /// <summary>Without the copy of the key.</summary>
    private static string Rows(Table table)
    {
        string Row(int row) => string.Join(',', table.Columns.Skip(1).Select(column => column.Text(row)));
        return string.Join('|', Enumerable.Range(0, table.RowCount).Select(Row));
    }
}
