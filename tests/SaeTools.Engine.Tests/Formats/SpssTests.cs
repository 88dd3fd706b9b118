using System.Buffers.Binary;
using System.Text;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class SpssTests
{
    [Theory, InlineData("districts-plain.sav"), InlineData("districts.sav"), InlineData("districts.zsav")]
    public void The_sample_gives_the_same_estimates(string name) => HoldsTheSample(Fixture(name));

    [Theory, InlineData("kinds.sav"), InlineData("kinds.zsav")]
    public void Missing_values_dates_and_long_strings_are_read(string name)
    {
        Table table = Import(Fixture(name));
        Assert.Equal([1.5, null, -3.25e-7], table.Cells("rate"));
        Assert.Equal([1.0, null, null], table.Cells("refused"));
        Assert.Equal(["a", "b", null], table.Cells("short"));
        Assert.Equal(["more than eight", "b", null], table.Cells("A_long_name"));
        Assert.Equal(["Łódź", null, string.Join(' ', Enumerable.Repeat("é long", 400))], table.Cells("name"));
        Assert.Equal(["2024-02-29", null, "1959-12-31"], table.Cells("day"));
        Assert.Equal(["2024-02-29T12:30:15", null, "1970-01-01"], table.Cells("moment"));
    }

    [Fact]
    public void Labels_replace_codes_but_not_missing_values()
    {
        Table table = Import(Fixture("kinds.sav"), new() { ValueLabel = true });
        Assert.Equal(["Öst", "West", "13"], table.Cells("Area"));
        Assert.Equal(["Yes", null, null], table.Cells("refused"));
        Assert.Equal(["First", "b", null], table.Cells("short"));
        Assert.Equal(["Wide", "b", null], table.Cells("A_long_name"));
    }

    [Fact]
    public void A_big_endian_file_in_a_code_page_needs_no_count_of_cases()
    {
        Table table = Import(BigEndian());
        Assert.Equal(["Łódź", "Bonn"], table.Cells("NAME"));
        Assert.Equal([-7.0, 2.5], table.Cells("Y"));
    }

    [Fact]
    public void False_claims_are_refused_before_memory_is_taken()
    {
        const int CaseCount = 80;
        foreach (string name in new[] { "districts-plain.sav", "districts.sav", "districts.zsav" })
        {
            byte[] file = Fixture(name);
            RefusesEarly(ErrorId.InvalidFile, "4,000,000 cases", Patched(file, "$FL", CaseCount, 0x00, 0x09, 0x3D));
            RefusesEarly(ErrorId.InvalidFile, "121 cases", Patched(file, "$FL", CaseCount, 121));
            RefusesEarly(ErrorId.InvalidFile, "SPSS file is damaged", file[..^500]);
        }
        // The trailer's last entry ends with its block's two sizes.
        byte[] packed = Fixture("districts.zsav");
        RefusesEarly(ErrorId.InvalidFile, "impossible block", Patched(packed, "$FL", packed.Length - 8, 0, 0, 0, 3));
    }

    [Fact]
    public void Fuzz() => Fuzzer.Survives(Fixture("kinds.sav"), Fixture("districts.zsav"), BigEndian());

    /// <summary>No program at hand writes this byte order.</summary>
    private static byte[] BigEndian() =>
        [
            .. Text("$FL2", 64),
            .. Integers(2, 2, 1, 0, -1),
            .. Number(100),
            .. Text("", 84),
            .. Integers(2, 4, 0, 0, 0x010400, 0x010400),
            .. Text("NAME", 8),
            .. Integers(2, 0, 0, 0, 0x050802, 0x050802),
            .. Text("Y", 8),
            .. Integers(7, 3, 4, 8, 10, 0, 0, 0, 1, 1, 1, 1250),
            .. Integers(999, 0),
            .. (byte[])[253, 93, 253, 253, 252, 0, 0, 0],
            .. Text("\u00A3\u00F3d\u009F", 8),
            .. Text("Bonn", 8),
            .. Number(2.5),
        ];

    private static byte[] Text(string text, int width) => Encoding.Latin1.GetBytes(text.PadRight(width));

    private static byte[] Integers(params int[] values) =>
        [.. values.SelectMany(value => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value)))];

    private static byte[] Number(double value) =>
        BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(BitConverter.DoubleToInt64Bits(value)));
}
