using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class StataTests
{
    public static TheoryData<int> Versions => [8, 12, 13, 14, 15];

    [Theory, MemberData(nameof(Versions))]
    public void The_sample_gives_the_same_estimates(int version) => HoldsTheSample(Fixture($"districts-{version}.dta"));

    [Theory, InlineData("kinds.dta"), InlineData("kinds-15.dta")]
    public void Missing_values_dates_and_long_strings_are_read(string name)
    {
        Table table = Import(Fixture(name));
        Assert.Equal(["11", "12", "13"], table.Cells("Area"));
        Assert.Equal([1.5, null, -3.25e-7], table.Cells("rate"));
        Assert.Equal([1.0, null, null], table.Cells("refused"));
        Assert.Equal(["Łódź", null, string.Join(' ', Enumerable.Repeat("é long", 400))], table.Cells("name"));
        Assert.Equal(["2024-02-29", null, "1959-12-31"], table.Cells("day"));
        Assert.Equal(["2024-02-29T12:30:15", null, "1970-01-01"], table.Cells("moment"));
        Assert.Equal(["2020-Q1", "2020-Q4", "1959-Q4"], table.Cells("quarter"));
    }

    [Theory, InlineData(114), InlineData(118)]
    public void Big_endian_numbers_are_read_to_the_ends_of_their_ranges(int release)
    {
        var context = new RunContext();
        Table table = Import(Fixture($"big-endian-{release}.dta"), context: context);
        Assert.Equal(["Köln", "Bonn"], table.Cells("name"));
        Assert.Equal([100.0, -127.0], table.Cells("one"));
        Assert.Equal([32740.0, -32767.0], table.Cells("two"));
        Assert.Equal([2147483620.0, -2147483647.0], table.Cells("four"));
        Assert.Equal([0.1, null], table.Cells("single"));
        Assert.Equal([null, -1e300], table.Cells("full"));
        Assert.Equal(release < 118, context.Warnings().Contains("Windows-1252", StringComparison.Ordinal));
    }

    [Fact]
    public void Whole_numbers_above_the_range_are_missing()
    {
        byte[] file = Patched(Fixture("big-endian-118.dta"), "Köln", 5, 101, 0x7F, 0xE5, 0x7F, 0xFF, 0xFF, 0xE5);
        Assert.All(["one", "two", "four"], name => Assert.Null(Import(file).Cells(name)[0]));
    }

    [Fact]
    public void The_Census_APIs_stand_in_is_missing()
    {
        byte[] standIn = [.. Enumerable.Reverse(BitConverter.GetBytes(-666_666_666))];
        Assert.Null(Import(Patched(Fixture("big-endian-118.dta"), "Köln", 8, standIn)).Cells("four")[0]);
    }

    [Theory, InlineData(117), InlineData(119)]
    public void Long_strings_may_be_shared_or_empty(int release) =>
        Assert.Equal(["same", null, "same"], Import(Fixture($"strl-{release}.dta")).Cells("note"));

    [Fact]
    public void Options_apply()
    {
        byte[] file = Fixture("kinds.dta");
        Assert.Equal(["Öst", "West", "13"], Import(file, new() { ValueLabel = true }).Cells("Area"));
        Assert.Equal([null, null, -3.25e-7], Import(file, new() { MissingValues = ["1.5"] }).Cells("rate"));
        Refuses(ErrorId.InvalidArgument, "1 table", () => Import(file, new() { Table = 2 }));
        var context = new RunContext();
        Assert.Equal(3, Import(file, new() { Skip = 1 }, context).RowCount);
        Assert.Contains("-Skip change nothing", context.Warnings());
        var cyrillic = new Files.ImportOptions { Encoding = Files.TextDecoder.Named("windows-1251") };
        Assert.Equal("Kцln", Import(Fixture("big-endian-114.dta"), cyrillic).Cells("name")[0]);
    }

    [Fact]
    public void Codes_that_share_a_label_are_reported()
    {
        var context = new RunContext();
        Import(Patched(Fixture("kinds.dta"), "West", 0, Bytes("Öst")), new() { ValueLabel = true }, context);
        Assert.Contains("the codes 11 and 12 share the label 'Öst'", context.Warnings());
    }

    [Fact]
    public void False_claims_are_refused_before_memory_is_taken()
    {
        byte[] file = Fixture("districts-15.dta");
        RefusesEarly(ErrorId.InvalidFile, "4,000,000 records", Patched(file, "<N>", 3, 0x00, 0x09, 0x3D));
        RefusesEarly(ErrorId.InvalidFile, "list of variables", Patched(file, "<K>", 3, 0x00, 0x20));
        RefusesEarly(ErrorId.InputTooLarge, "columns", Patched(file, "<K>", 3, 0xFF, 0xFF, 0xFF, 0x7F));
        RefusesEarly(ErrorId.InvalidFile, "long strings", Patched(Fixture("kinds.dta"), "GSO", 16, 0, 0, 0, 0x10));
        RefusesEarly(ErrorId.InvalidFile, "Stata file is damaged", file[..^500]);
        RefusesEarly(ErrorId.InvalidFile, "saveold", Patched(file, "<release>", 9, Bytes("130")));
    }

    [Fact]
    public void More_records_than_a_table_holds_can_be_streamed()
    {
        const int Records = Limits.Rows + 1;
        // Release 114, little-endian, with one variable of type byte. Its format, labels and notes are empty.
        byte[] start = [114, 2, 1, 0, 1, 0, .. BitConverter.GetBytes(Records), .. new byte[81 + 18], 251];
        byte[] description = [(byte)'y', .. new byte[32 + 4 + 49 + 33 + 81 + 5]];
        byte[] file = [.. start, .. description, .. new byte[Records]];

        RefusesEarly(ErrorId.InputTooLarge, "Get-DirectEstimate -Path", file);
        var batches = Open(file).Read([Files.ColumnRequest.Number("y")], new RunContext());
        Assert.Equal(Records, batches.Sum(batch => batch.Table.RowCount));
    }

    [Fact]
    public void Fuzz() =>
        Fuzzer.Survives(
            Fixture("kinds.dta"),
            Fixture("big-endian-114.dta"),
            Fixture("strl-117.dta"),
            Fixture("strl-119.dta")
        );
}
