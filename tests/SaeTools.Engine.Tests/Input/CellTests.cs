using static SaeTools.Engine.Tests.ImportSupport;

namespace SaeTools.Engine.Tests;

/// <summary>Numbers, markers, flags and bounds.</summary>
public class CellTests
{
    [Theory]
    [InlineData("1 234.5", 1234.5)]
    [InlineData("1'234", 1234.0)]
    [InlineData("−1e-3", -0.001)]
    [InlineData("12.5%", 12.5)]
    [InlineData("$1,200", 1200.0)]
    [InlineData("±310", 310.0)]
    [InlineData("－１．５", -1.5)]
    [InlineData("<NA>", null)]
    [InlineData("9.4 b", 9.4)]
    [InlineData(": u", null)]
    [InlineData("-", null)]
    [InlineData("#N/A", null)]
    [InlineData("-666666666", null)]
    [InlineData("250,000+", null)]
    [InlineData("*****", null)]
    public void A_cell_among_numbers(string cell, double? value) =>
        Assert.Equal(value, Read($"k\ty\nA\t1.25\nB\t{cell}\nC\t2.5").Cells("y")[1]);

    [Fact]
    public void Codes_and_words_stay_text_and_a_controlled_margin_is_0()
    {
        Table table = Read("name,fips,country,B01_001M,area\nA,01001,NA,*****,1.5\nB,20001,DE,12,2.5");
        Assert.Equal(["A", "A", "01001", "NA", 0.0, 1.5], table.Columns.Select(column => column[0]));
        Assert.Equal("area_2", table.Columns[^1].Name);
    }

    [Theory]
    [InlineData("1,23.5")]
    [InlineData("1234,567.5")]
    [InlineData("0,123.5")]
    [InlineData("1,234 567.5")]
    [InlineData("1,2345.5")]
    [InlineData("1,,234")]
    [InlineData("1e999")]
    public void Digits_in_odd_groups_or_out_of_range_are_no_number(string cell) =>
        Assert.Equal(CellKind.Text, NumberText.Read(cell).Kind);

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
    [InlineData("Suppressed Withheld 12.5 Missing Suppressed", 12.5)]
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
    [InlineData(": m", null)]
    [InlineData(": bm", null)]
    [InlineData(": @C", null)]
    [InlineData(": u@C", null)]
    [InlineData("8.2 bdep", 8.2)]
    [InlineData("1.2 m", "1.2 m")]
    [InlineData(":c", null)]
    [InlineData("2 |C", 2.0)]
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
}
