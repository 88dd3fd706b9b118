using static SaeTools.Engine.Tests.ImportSupport;

namespace SaeTools.Engine.Tests;

public class BoundTests
{
    [Fact]
    public void Bounds_are_kept_after_the_other_columns()
    {
        Table table = Read("y,id,x\n\"250,000+\",A,1.5\n<5,B,≤0.5\n7,C,2\n>= 9,D,3", new() { Area = "id" });
        string[] names = ["Area", "y", "id", "x", "y_atleast", "y_atmost", "x_atmost"];
        Assert.Equal(names, table.Columns.Select(column => column.Name));
        Assert.Equal(",A,1.5,250000,,|,B,,,4,0.5|7,C,2,,,|,D,3,9,,", Rows(table));
    }

    [Theory]
    [InlineData("id;y\nA;2.500+\nB;7", 2500)]
    [InlineData("id;y\nA;2,500+\nB;7,25", 2.5)]
    [InlineData("id;y\nA;>10\nB;7", 11)]
    [InlineData("id;y\nA;>10\nB;7,5", 10)]
    [InlineData("id;y\nA;>0,5\nB;7", 0.5)]
    public void A_bound_follows_the_numbers_beside_it(string text, double expected) =>
        Assert.Equal([expected, null], Read(text).Cells("y_atleast"));

    [Theory]
    [InlineData("age", "Under.40 40.59 60.69 70+")]
    [InlineData("g", "Under.40 40.59 60.69 70+")]
    [InlineData("g", "<5 5-9 85+")]
    [InlineData("g", "0 1-4 5+")]
    [InlineData("g", "<65 65+")]
    [InlineData("age_group", "0.39 40.59 60.69 70+")]
    [InlineData("age", "0 1 2 3 4 5 6 7-9")]
    public void Bands_stay_text_and_show_no_decimal_mark(string name, string bands)
    {
        string text = $"id;{name};y\n" + string.Concat(bands.Split(' ').Select(band => $"A;{band};1,5\n"));
        Table table = Read(text);
        Assert.Equal(bands.Split(' '), table.Cells(name));
        Assert.Equal(1.5, table.Cells("y")[0]);
        Assert.Empty(Warnings(text));
    }

    [Fact]
    public void The_open_band_among_single_years_keeps_its_label() =>
        Assert.Equal(
            [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, "6+"],
            Read("id,age\nA,0\nA,1\nA,2\nA,3\nA,4\nA,5\nA,6+").Cells("age")
        );

    [Fact]
    public void Counts_that_are_all_suppressed_are_no_bands() =>
        Assert.Equal([4.0, 4.0], Read("id,y,n\nA,<5,10\nB,<5,20").Cells("y_atmost"));

    [Fact]
    public void A_Census_annotation_gives_its_estimate_a_bound()
    {
        Table table = Read("id,B1_001E,B1_001EA\nA,250001,\"250,000+\"\nB,2499,median-\nC,7,");
        Assert.Equal([250_000.0, null, null], table.Cells("B1_001E_atleast"));
        Assert.Equal([null, 2_499.0, null], table.Cells("B1_001E_atmost"));
    }

    [Fact]
    public void Unreliable_is_no_value_among_numbers_and_a_word_elsewhere()
    {
        const string Text = "id,rate,flag\nA,Unreliable,Unreliable\nB,2.5 (Unreliable),\nC,3.5,";
        Assert.Equal("A,,Unreliable|B,2.5,|C,3.5,", Rows(Read(Text)));
        Assert.Empty(Warnings(Text));
    }

    [Fact]
    public void Words_in_many_columns_get_one_warning() =>
        Assert.Equal(
            "2 cells in 2 columns of numbers ('x', 'y') stayed text, first 'oops' (line 3, column 'x'). "
                + "If that means no value, name it in -MissingValue. Also: 'gone'.",
            Warnings("id,x,y\nA,1,2\nB,oops,3\nC,4,gone\nD,5,6")
        );
}
