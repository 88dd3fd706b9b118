using System.Data.SqlTypes;
using System.Numerics;
using MiniExcelLibs;
using SaeTools.Engine.Reports;

namespace SaeTools.Engine.Tests;

public class WorkbookReportTests
{
    [Fact]
    public void Text_stays_text_whatever_it_looks_like()
    {
        string[] awkward = ["<b>R&D</b>", "=1+1", "007", "a_{b} \"c\"", "_x0041_", " \u0001é😀"];

        Assert.Equal(awkward, RoundTrip(awkward));
    }

    [Fact]
    public void Doubles_keep_every_digit() =>
        Assert.Equal([1.5, 1e-12, null, 1 / 3.0, -7.0, 1e20], RoundTrip([1.5, 1e-12, double.NaN, 1 / 3.0, -7.0, 1e20]));

    [Fact]
    public void Every_type_of_number_is_a_number()
    {
        object[] sevens =
        [
            (byte)7,
            (sbyte)7,
            (short)7,
            (ushort)7,
            7,
            7u,
            7L,
            7ul,
            7m,
            7f,
            (Half)7,
            (Int128)7,
            new BigInteger(7),
            new SqlInt32(7),
            new SqlDecimal(7),
            new SqlMoney(7),
        ];

        Assert.All(RoundTrip(sevens), cell => Assert.Equal(7.0, cell));
        Assert.Equal([0.1], RoundTrip([0.1f]));
    }

    [Fact]
    public void Every_type_of_date_is_a_date_if_Excel_has_it()
    {
        var day = new DateTime(2024, 2, 29);
        object[] days =
        [
            day,
            DateOnly.FromDateTime(day),
            new DateTimeOffset(day, TimeSpan.FromHours(9)),
            new SqlDateTime(day),
        ];

        Assert.All(RoundTrip(days), cell => Assert.Equal(day, cell));
        Assert.Equal(["1851-03-30T00:00:00"], RoundTrip([new DateTime(1851, 3, 30)]));
    }

    [Fact]
    public void A_long_cell_is_cut_between_characters_with_a_warning()
    {
        var context = new RunContext();
        string fitting = new('a', 32_766);

        Assert.Equal([fitting + "b", fitting], RoundTrip([fitting + "b", fitting + "😀"], context));
        Assert.Matches("^1 cell cut .* column 'value' of the sheet Sheet, from row 3", context.Warnings());
    }

    [Fact]
    public void More_rows_than_Excel_has_are_refused()
    {
        WorkbookReport.RequireRoom("Estimates", 1_048_575);

        SaeException error = Assert.Throws<SaeException>(() => WorkbookReport.RequireRoom("Estimates", 1_048_576));
        Assert.Contains("Export-Csv", error.Message, StringComparison.Ordinal);
    }

    private static object?[] RoundTrip(object[] values, RunContext? context = null)
    {
        Column keys = new("key", [.. values.Select((_, row) => (double)row)]);
        var table = new Table([keys, Column.Of("value", values)], values.Length);
        using var written = new MemoryStream();
        WorkbookReport.Write(written, [("Sheet", table)], context ?? new RunContext());
        using var read = new MemoryStream(written.ToArray());
        return [.. read.Query(useHeaderRow: true).Cast<IDictionary<string, object>>().Select(row => row["value"])];
    }
}
