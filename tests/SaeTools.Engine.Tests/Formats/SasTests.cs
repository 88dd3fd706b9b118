using SaeTools.Engine.Files;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class SasTests
{
    private const int LibraryHeaderBytes = 240;

    [Fact]
    public void The_sample_gives_the_same_estimates() => HoldsTheSample(Fixture("districts.xpt"));

    [Fact]
    public void Missing_values_dates_and_long_strings_are_read()
    {
        Table table = Import(Fixture("kinds.xpt"));
        Assert.Equal([1.5, null, -3.25e-7], table.Cells("rate"));
        Assert.Equal([1.0, null, null], table.Cells("refused"));
        Assert.Equal(["Łódź", null, string.Join(' ', Enumerable.Repeat("é long", 400))], table.Cells("name"));
        Assert.Equal(["2024-02-29", null, "1959-12-31"], table.Cells("day"));
        Assert.Equal(["2024-02-29T12:30:15", null, "1970-01-01"], table.Cells("moment"));
    }

    [Fact]
    public void Padding_is_no_observation() =>
        Assert.Equal([0.0, -118.625, 1e10], Open(Fixture("narrow.xpt")).Cells(ColumnRequest.Number("y")));

    [Fact]
    public void Zeros_may_pad_the_last_card()
    {
        byte[] file = Fixture("kinds.xpt");
        byte[] districts = Fixture("districts.xpt");
        foreach (byte[] blank in new[] { file, districts })
        {
            byte[] zeroed = [.. blank];
            int padding = Math.Min(79, blank.Length - blank.AsSpan().TrimEnd((byte)' ').Length);
            zeroed.AsSpan(^padding..).Clear();
            Assert.Equal(ImportSupport.Rows(Import(blank)), ImportSupport.Rows(Import(zeroed)));
        }
    }

    [Theory]
    [InlineData("NLDATE  ", "2024-02-29")]
    [InlineData("EURDFDD ", "2024-02-29")]
    [InlineData("E8601DX ", "1960-01-01T06:30:35")]
    [InlineData("NLDATM  ", "1960-01-01T06:30:35")]
    public void National_formats_are_dates(string format, string expected) =>
        Assert.Equal(expected, Import(Patched(Fixture("kinds.xpt"), "DATE    ", 0, Bytes(format))).Cells("day")[0]);

    [Theory]
    [InlineData("411000", 1)]
    [InlineData("C276A000", -118.625)]
    [InlineData("4080", 0.5)]
    [InlineData("000000", 0)]
    [InlineData("5F0000", double.NaN)]
    [InlineData("410000", double.NaN)]
    public void Numbers_may_be_shorter_than_eight_bytes(string hex, double expected) =>
        Assert.Equal(expected, TransportFile.Number(Convert.FromHexString(hex)));

    [Fact]
    public void Table_picks_a_data_set()
    {
        Refuses(ErrorId.AmbiguousFormat, "2 tables: 1 'kinds', 2 'districts'", () => Import(TwoMembers()));
        Assert.Equal(3, Import(TwoMembers(), new() { Table = 1 }).RowCount);
        Assert.Equal(120, Import(TwoMembers(), new() { Table = 2 }).RowCount);
    }

    [Fact]
    public void False_claims_are_refused_before_memory_is_taken()
    {
        byte[] file = Fixture("districts.xpt");
        RefusesEarly(ErrorId.InvalidFile, "list of variables", Patched(file, "NAMSTV8", 34, Bytes("9999")));
        RefusesEarly(ErrorId.InputTooLarge, "columns", Patched(file, "NAMSTV8", 33, Bytes("99999")));
        RefusesEarly(ErrorId.InvalidFile, "multiple of 80", file[..^7]);
        RefusesEarly(ErrorId.InvalidFile, "within an observation", file[..^160]);
    }

    [Fact]
    public void Fuzz() => Fuzzer.Survives(Fixture("narrow.xpt"), Fixture("districts.xpt"), TwoMembers());

    private static byte[] TwoMembers() => [.. Fixture("kinds.xpt"), .. Fixture("districts.xpt")[LibraryHeaderBytes..]];
}
