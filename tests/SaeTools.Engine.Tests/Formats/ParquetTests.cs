using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class ParquetTests
{
    [Fact]
    public void The_sample_gives_the_same_estimates() => HoldsTheSample(Fixture("districts.parquet"));

    [Fact]
    public void Each_type_becomes_a_cell_and_lists_are_reported()
    {
        var context = new RunContext();
        Table table = Import(Fixture("kinds.parquet"), context: context);
        Assert.Equal(["11", "12"], table.Cells("Area"));
        Assert.Equal([1.5, null], table.Cells("Rate"));
        Assert.Equal(["Łódź", null], table.Cells("Name"));
        Assert.Equal([0.1, 2.0], table.Cells("Share"));
        Assert.Equal([12.25, -1.0], table.Cells("Money"));
        Assert.Equal([true, false], table.Cells("Poor"));
        Assert.Equal(["2024-02-29", null], table.Cells("Day"));
        Assert.Equal(["9223372036854775807", 7.0], table.Cells("Id"));
        Assert.Equal(["Bonn", null], table.Cells("Address.City"));
        Assert.Contains("left out: 'Visits'", context.Warnings());
    }

    [Fact]
    public void What_the_library_would_misread_is_refused_and_can_be_written_otherwise()
    {
        byte[] runs = Fixture("truths-2.parquet");
        Refuses(ErrorId.InvalidFile, "column 'poor'", () => Import(runs));
        Refuses(ErrorId.InvalidFile, "pages of version 1", () => Import(runs));
        Assert.Equal(9, Open(runs).Cells(Files.ColumnRequest.Label("k")).Length);
        Assert.Equal(Enumerable.Repeat<object?>(true, 9), Import(Fixture("truths-1.parquet")).Cells("poor"));
    }

    [Fact]
    public void Deltas_are_read_unless_they_could_pass_32_bits()
    {
        byte[] deltas = Fixture("deltas.parquet");
        Assert.Equal([0.0, 2147483647.0, 5.0], Open(deltas).Cells(Files.ColumnRequest.Number("near")));
        Refuses(ErrorId.InvalidFile, "column 'far'", () => Import(deltas));
    }

    [Fact]
    public void The_index_of_a_data_frame_is_its_key()
    {
        Assert.Equal(["A", "B"], Import(Fixture("frame.parquet")).Cells("Area"));
        Assert.Equal(["101", "103"], Import(Fixture("frame-range.parquet")).Cells("Area"));
    }

    [Theory]
    [InlineData("Y", "2022", "2023")]
    [InlineData("Q", "2022-Q3", "2022-Q4")]
    [InlineData("M", "2022-09", "2022-10")]
    [InlineData("W", "2022-09-12", "2022-09-19")]
    [InlineData("W-WED", "2022-09-08", "2022-09-15")]
    [InlineData("D", "2022-09-14", "2022-09-15")]
    [InlineData("berlin", "2022-09-01", "2022-10-01")]
    [InlineData("id", "12345678901234567", "12345678901234568")]
    [InlineData("wide", "100000000000000000000000000000000001", "-100000000000000000000000000000000002")]
    [InlineData("price", 12.25, -0.01)]
    public void Periods_zones_and_identifiers_read_as_pandas_shows_them(string column, object first, object second) =>
        Assert.Equal([first, second], Import(Fixture("frame.parquet")).Cells(column));

    [Fact]
    public void A_folder_in_partitions_is_one_table()
    {
        string folder = FixturePath("parts");
        Table table = Files.TableFile.Read(folder, new(), new RunContext());
        Assert.Equal("01,9,2.5|01,10,1.5|A/B,9,3.5", ImportSupport.Rows(table));
        Files.IRecordSource records = Files.RecordSource.Open(folder, new(), new RunContext());
        Assert.Equal([9.0, 10.0, 9.0], records.Cells(Files.ColumnRequest.Number("month")));
    }

    [Fact]
    public void A_folder_of_different_tables_is_refused() =>
        Refuses(ErrorId.InvalidFile, "different columns", () =>
            Files.TableFile.Read(FixturePath(""), new(), new RunContext())
        );

    [Fact]
    public void LZ4_that_is_not_in_plain_blocks_is_named()
    {
        // The codec follows the column's name: 2 is Snappy, and 10 is LZ4.
        byte[] file = Patched(Fixture("truths-1.parquet"), "poor\u0015\u0002", 5, 10);
        Refuses(ErrorId.InvalidFile, "'poor' in Hadoop's form of LZ4", () => Import(file));
    }

    [Fact]
    public void A_cell_past_the_limit_is_too_large() =>
        Refuses(ErrorId.InputTooLarge, "column 'note'", () => Import(Fixture("long-cell.parquet")));

    [Fact]
    public void False_claims_are_refused_before_memory_is_taken()
    {
        byte[] file = Fixture("districts.parquet");
        RefusesEarly(ErrorId.InvalidFile, "ends before its footer", file[..^100]);
        RefusesEarly(ErrorId.InvalidFile, "footer claims more", Patched(file, "PAR1", file.Length - 8, 0, 0, 0, 0x70));
        RefusesEarly(ErrorId.InvalidFile, "password", Patched(file, "PAR1", file.Length - 1, (byte)'E'));
    }

    [Fact]
    public void A_footer_that_ends_within_a_number_is_refused()
    {
        // Field 1, a whole number, whose byte says that more follow.
        byte[] file = [.. "PAR1"u8, 0x15, 0x80, 2, 0, 0, 0, .. "PAR1"u8];
        Refuses(ErrorId.InvalidFile, "damaged in its footer", () => Import(file));
    }

    [Fact]
    public void Fuzz() =>
        Fuzzer.Survives(
            Fixture("kinds-plain.parquet"),
            Fixture("kinds.parquet"),
            Fixture("frame.parquet"),
            Fixture("frame-range.parquet")
        );
}
