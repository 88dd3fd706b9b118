using System.Text;
using System.Text.RegularExpressions;
using SaeTools.Engine.Files;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

/// <summary>The sample as it may be saved, and files that are refused whole.</summary>
public partial class FileTests
{
    private static readonly string Sample = File.ReadAllText(DataPath("districts.csv"))
        .Replace("Alder", "Åldér", StringComparison.Ordinal);

    private static readonly string[][] Rows = [.. Sample.TrimEnd().Split('\n').Select(line => line.Split(','))];

    private static readonly Dictionary<string, Func<byte[]>> Forms = new()
    {
        ["UTF-8 mark"] = () => Marked(Encoding.UTF8, Sample),
        ["UTF-16 tabs"] = () => Marked(Encoding.Unicode, Sample.Replace(',', '\t').ReplaceLineEndings("\r\n")),
        ["UTF-16 unmarked"] = () => Encoding.BigEndianUnicode.GetBytes(Sample),
        ["Windows-1252 German"] = () => Encoding.Latin1.GetBytes(Sample.Replace(',', ';').Replace('.', ',')),
        ["bars and CR"] = () => Bytes(Sample.Replace(',', '|').ReplaceLineEndings("\r")),
        ["sep line"] = () => Bytes("sep=;\n" + Sample.Replace(',', ';')),
        ["#TYPE line"] = () => Bytes("#TYPE System.Object\n" + Sample),
        ["aligned"] = () => Bytes(string.Join('\n', Rows.Select(Aligned))),
        ["titles and notes"] = () => Bytes(WithTitlesAndNotes()),
        ["empty last column"] = () => Bytes(Sample.ReplaceLineEndings(",\n")),
        ["gzip"] = () => Gzipped(Bytes(Sample)),
        ["workbook"] = () =>
            SmallWorkbook.Of([
                ["Income by district"],
                [],
                .. Rows,
            ]),
        ["workbook that claims every column"] = () => WorkbookThatClaims("A1:XFD1048576"),
        ["workbook that understates its size"] = () => WorkbookThatClaims("A1"),
    };

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    [Theory, MemberData(nameof(FormNames))]
    public void The_sample_gives_the_same_estimates_in_every_form(string form)
    {
        const string Model = "income ~ education + region";
        EstimateSet expected = Fit(Read(Sample), Model);
        EstimateSet actual = Fit(Import(Forms[form]()), Model);

        Assert.Equal(expected.Input.Areas, actual.Input.Areas);
        Assert.Equal(expected.Estimate, actual.Estimate);
    }

    [Theory]
    [InlineData("", ErrorId.InvalidFile, "empty")]
    [InlineData("a,b\n\0\u0001\u0002,3", ErrorId.InvalidFile, "Line 2 holds the binary")]
    [InlineData("\0\u0001\u0002,3", ErrorId.InvalidFile, "is binary")]
    [InlineData("<!DOCTYPE html>\n<p>a, b", ErrorId.InvalidFile, "HTML")]
    [InlineData("k,x,y\nA,1,2\nB,3\nC,5,6\nD,7,8", ErrorId.InvalidFile, "Line 3")]
    [InlineData("k,x,y\nA,1,2\nB,3,4,5\nC,5,6\nD,7,8", ErrorId.InvalidFile, "Line 3")]
    [InlineData("k;y\nA;1,234\nB;2,345", ErrorId.AmbiguousFormat, "-DecimalSeparator")]
    [InlineData("A,1.5\nB,2.5", ErrorId.AmbiguousFormat, "-Header")]
    [InlineData("k,y\nA,1\nB,2\n\nname,rate\nC,3\nD,4", ErrorId.AmbiguousFormat, "line 5")]
    public void A_file_that_cannot_be_trusted_is_refused(string text, ErrorId id, string naming) =>
        Refuses(id, naming, () => Read(text));

    [Fact]
    public void Options_settle_what_is_ambiguous()
    {
        var withComma = new ImportOptions { DecimalMark = DecimalMark.Comma };
        Assert.Equal([1.234, 2.345], Read("k;y\nA;1,234\nB;2,345", withComma).Cells("y"));

        var named = new ImportOptions { Header = ["k", "y"], MissingValues = ["-99"] };
        Assert.Equal([1.5, null], Read("A,1.5\nB,-99", named).Cells("y"));
    }

    [Fact]
    public void A_file_that_unpacks_past_the_limit_is_refused()
    {
        byte[] member = Gzipped(new byte[64 << 20]);
        byte[] file = [.. Enumerable.Repeat(member, 48).SelectMany(bytes => bytes)];
        Refuses(ErrorId.InputTooLarge, "MiB", () => Import(file));
    }

    [Fact]
    public void A_row_or_a_cell_past_the_limit_is_refused()
    {
        string wideLine = string.Join(',', Enumerable.Range(0, Limits.Columns + 1));
        Refuses(ErrorId.InputTooLarge, "columns", () => Read($"{wideLine}\n{wideLine}\n{wideLine}\n"));

        string longCell = new('x', Limits.CellLength + 1);
        Refuses(ErrorId.InputTooLarge, "characters", () => Read($"k,y\nA,1\n{longCell},2"));
    }

    [Fact]
    public void A_download_that_broke_off_is_refused() =>
        Refuses(ErrorId.InvalidFile, "gzip", () => Import(Gzipped(Bytes(Sample))[..^200]));

    private static byte[] Marked(Encoding encoding, string text) => [.. encoding.Preamble, .. encoding.GetBytes(text)];

    private static string Aligned(string[] cells) =>
        string.Concat(cells.Select(cell => cell == "" ? "NA" : cell).Select(cell => cell.PadRight(15)));

    private static string WithTitlesAndNotes() =>
        "Table 3: Income, by district\nSurvey of 2024\n\n"
        + Sample.Replace("\nFern", "\n\nFern", StringComparison.Ordinal)
        + "\nSource: the office, 2025.\n* provisional\n";

    private static byte[] WorkbookThatClaims(string range) =>
        SmallWorkbook.Edited(SmallWorkbook.Of(Rows), xml => Dimension().Replace(xml, $"dimension ref=\"{range}\""));

    [GeneratedRegex("dimension ref=\"[^\"]*\"")]
    private static partial Regex Dimension();
}
