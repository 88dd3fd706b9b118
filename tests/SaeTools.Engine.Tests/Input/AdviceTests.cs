using System.Text;
using SaeTools.Engine.Files;
using static SaeTools.Engine.Tests.ImportSupport;

namespace SaeTools.Engine.Tests;

/// <summary>A message names an option, and with that option the file is read rightly and in silence.</summary>
public class AdviceTests
{
    [Theory]
    [InlineData("k;y\nA;1,234\nB;2,345", DecimalMark.Comma, "A,1.234|B,2.345")]
    [InlineData("k;y\nA;1,234\nB;2,345", DecimalMark.Point, "A,1234|B,2345")]
    [InlineData("k;y\nA;1.234\nB;2.345", DecimalMark.Comma, "A,1234|B,2345")]
    [InlineData("k,y\nA,\"1,234\"\nB,\"2,345\"", DecimalMark.Comma, "A,1.234|B,2.345")]
    [InlineData("k\ty\nA\t1.234\nB\t2.345", DecimalMark.Comma, "A,1234|B,2345")]
    public void DecimalSeparator(string text, DecimalMark mark, string rows) =>
        Mends(text, "-DecimalSeparator", new() { DecimalMark = mark }, rows);

    [Fact]
    public void With_both_marks_the_one_that_is_given_leaves_the_other_cells_as_text()
    {
        const string Text = "k;y\nA;1,5\nB;2.5\nC;3,5";
        var options = new ImportOptions { DecimalMark = DecimalMark.Comma };

        Assert.Contains("-DecimalSeparator", Message(Text), StringComparison.Ordinal);
        Assert.Equal([1.5, "2.5", 3.5], Read(Text, options).Cells("y"));
        Assert.Contains("'2.5' (line 3", Warnings(Text, options), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A,1.5\nB,2.5")]
    [InlineData("Title\n\nA;1,5\nB;2,5\n\nSource: us")]
    [InlineData("A 1.5\nB 2.5")]
    [InlineData("\"y\"\n\"A\" 1.5\n\"B\" 2.5")]
    public void Header(string text) => Mends(text, "-Header", new() { Header = ["k", "y"] }, "A,1.5|B,2.5");

    [Fact]
    public void Header_supplies_a_missing_name() =>
        Mends("k,y\nA,1,2\nB,3,4", "-Header", new() { Header = ["k", "y", "z"] }, "A,1,2|B,3,4");

    [Fact]
    public void Header_says_how_many_names_it_needs() =>
        Refuses(ErrorId.InvalidArgument, "has 2 columns", () => Read("A,1.5\nB,2.5", new() { Header = ["k"] }));

    [Fact]
    public void Skip_with_Header_passes_lines_above_the_data()
    {
        var options = new ImportOptions { Skip = 1, Header = ["k", "y"] };
        Assert.Equal("A,1.5|B,2.5", Rows(Read("Rows,2\nA,1.5\nB,2.5", options)));
    }

    [Fact]
    public void Delimiter()
    {
        const string Text = "k~y\nA~1.5\nB~2.5";
        Refuses(ErrorId.InvalidArgument, "an ASCII sign", () => Read(Text, new() { Delimiter = '§' }));
        Assert.Equal("A,1.5|B,2.5", Rows(Read(Text, new() { Delimiter = '~' })));
    }

    [Fact]
    public void The_right_Encoding_after_a_wrong_one()
    {
        byte[] file = Encoding.Latin1.GetBytes("k,y\nKöln,1\nBonn,2");
        Table With(string name) => FormatSupport.Import(file, new() { Encoding = TextDecoder.Named(name) });

        Refuses(ErrorId.InvalidArgument, "windows-1250", () => With("western"));
        Refuses(ErrorId.InvalidFile, "the right -Encoding", () => With("utf8"));
        Assert.Equal("Köln,1|Bonn,2", Rows(With("windows-1250")));
    }

    [Fact]
    public void MissingValue_mends_a_word_that_a_model_refuses()
    {
        const string Text = "k,y\nA,1.5\nB,withheld\nC,2.5";
        Refuses(ErrorId.InvalidNumber, "-MissingValue", () => Read(Text).Numbers("y"));
        Mends(Text, "-MissingValue", new() { MissingValues = ["withheld"] }, "A,1.5|B,|C,2.5");
    }

    private static void Mends(string text, string advice, ImportOptions mend, string rows)
    {
        Assert.Contains(advice, Message(text), StringComparison.Ordinal);
        Assert.Equal(rows, Rows(Read(text, mend)));
        Assert.Empty(Warnings(text, mend));
    }

    /// <summary>The error, or else the warnings.</summary>
    private static string Message(string text)
    {
        try
        {
            return Warnings(text);
        }
        catch (SaeException error)
        {
            return error.Message;
        }
    }
}
