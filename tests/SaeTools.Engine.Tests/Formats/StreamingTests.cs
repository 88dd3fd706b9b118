using System.Text;
using SaeTools.Engine.Files;
using static SaeTools.Engine.Files.ColumnRequest;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

/// <summary>A short head makes small texts stream as large ones do.</summary>
public class StreamingTests
{
    private const int HeadBytes = 300;
    private const int Records = 100;

    public static TheoryData<string, string, string> Layouts =>
        new()
        {
            { "k,y,w\n", "0{0},{0}.25,7\n", "" },
            { "k,y,w\r\n", "\"0{0}\",\"{0}.25\",7\r\n", "\r\n\u001A" },
            { "\uFEFFsep=;\r\nA title\r\n\r\nk;y;w\r\n", "0{0};{0},25;7\r\n", "\r\nSource: a survey;;\r\n" },
            { "k\ty\tw\r", "0{0}\t{0}.25 b\t7\r", "Note: figures are rounded\r" },
            { "k y w\n", "0{0} {0}.25 7 \n", "" },
            { ",,k,y,w\n", ",,=\"0{0}\",{0}.25,NA\n", ",,0999,,\n" },
            { "k,y,w\n", "0{0}, \"1,000.25\" ,\"two\nlines\"\n", "" },
        };

    [Theory, MemberData(nameof(Layouts))]
    public void A_stream_gives_what_an_import_gives(string top, string row, string bottom)
    {
        string text = top + Rows(row) + bottom;
        Table imported = Import(Bytes(text));
        IRecordSource source = Streamed(text);

        Assert.IsType<TextRecords>(source);
        Assert.Equal(imported.Cells("k"), source.Cells(Label("K")));
        Assert.Equal(imported.Cells("y"), source.Cells(Number("y")));
        Assert.Equal(imported.Cells("w"), source.Cells(AsFound("w")));
    }

    [Fact]
    public void Batches_hold_only_the_columns_asked_for_and_know_their_lines()
    {
        string text = "k,y,w\n" + string.Concat(Enumerable.Repeat("A,1,2\n", RecordBatch.Size + 5));
        foreach (IRecordSource source in new[] { Streamed(text), Open(Bytes(text)) })
        {
            RecordBatch[] batches = [.. source.Read([Number("W"), Label("k"), Number("w")], new RunContext())];
            Assert.Equal([RecordBatch.Size, 5], batches.Select(batch => batch.Table.RowCount));
            Assert.Equal(["w", "k"], batches[1].Table.Columns.Select(column => column.Name));
            Assert.Equal("line 2", batches[0].Place(0));
            Assert.Equal("line 8198", batches[1].Place(4));
            Refuses(ErrorId.ColumnNotFound, "'z'", () => source.Cells(Number("z")));
        }
    }

    [Fact]
    public void A_table_reads_as_records()
    {
        Table table = Load("districts.csv");
        Assert.Equal(table.Cells("Area"), RecordSource.Of(table).Cells(Label("area")));
    }

    [Theory]
    [InlineData("A,many,1\n", ErrorId.InvalidNumber, "'many' (line 102, column 'y')")]
    [InlineData("A,\"1,5\",1\n", ErrorId.AmbiguousFormat, "'1,5' (line 102, column 'y')")]
    [InlineData("A,1,2,3\nB,1,2\n", ErrorId.InvalidFile, "Line 102 has 4 cells")]
    [InlineData("A,1", ErrorId.InvalidFile, "Line 102 has 2 cells")]
    [InlineData("\"A,1,2\nB,1,2\n", ErrorId.InvalidFile, "line 102 is never closed")]
    public void Faults_below_the_head_are_named(string bottom, ErrorId id, string place) =>
        Refuses(id, place, () => Streamed("k,y,w\n" + Rows("A,{0}.5,1\n") + bottom).Cells(Number("y")));

    [Fact]
    public void An_overlong_record_is_too_large()
    {
        string text = "k,y,w\n" + Rows("A,{0}.5,1\n") + new string('a', Limits.RecordBytes + 1) + ",1,2\n";
        Refuses(ErrorId.InputTooLarge, "after line 101", () => Streamed(text).Cells(Number("y")));
    }

    [Fact]
    public void A_cell_far_below_settles_the_decimal_mark()
    {
        string text = "k;y;w\n" + Rows("A;1.234;{0}\n");
        Assert.Equal(1234.0, Streamed(text + "B;7;0,5\n").Cells(Number("y"))[0]);
        Assert.Equal(1.234, Streamed(text + "B;7;0.5\n").Cells(Number("y"))[0]);
        Refuses(ErrorId.AmbiguousFormat, "line 2", () => Streamed(text).Cells(Number("y")));
    }

    [Fact]
    public void Markers_bounds_and_truth_values_are_read()
    {
        var context = new RunContext();
        string text = "k,y\n" + Rows("A,{0}\n") + "A,NA\nA,TRUE\nA,<5\nA,-666666666\nA,\n";
        Assert.Equal([null, 1.0, null, null, null], Streamed(text).Cells(Number("y"), context)[Records..]);
        Assert.Contains("1 censored value, first '<5' (line 104", context.Warnings());
    }

    [Theory, InlineData("utf-16"), InlineData("utf-16BE"), InlineData("utf-32"), InlineData("windows-1252")]
    public void Other_encodings_stream(string name)
    {
        Encoding encoding = TextDecoder.Named(name);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes("Région,y\r\n" + Rows("Köln {0},{0}\r\n"))];
        Assert.IsType<TextRecords>(Streamed(bytes));
        Assert.Equal(Import(bytes).Cells("Région"), Streamed(bytes).Cells(Label("Région")));
    }

    [Fact]
    public void Western_text_below_an_ascii_head_is_read_with_a_warning()
    {
        var context = new RunContext();
        byte[] bytes = Encoding.Latin1.GetBytes("k,y\n" + Rows("A,{0}\n") + "Köln,1\n");
        Assert.Equal("Köln", Streamed(bytes).Cells(Label("k"), context)[^1]);
        Assert.Contains("Line 102 is not UTF-8", context.Warnings());
    }

    [Theory]
    [InlineData("A,\",1\nB,\",2\n", "from line 102")]
    [InlineData("A,\"two\nlines\",1\n", "^$")]
    public void Ditto_marks_below_the_head_get_the_warning_of_an_import(string last, string warning)
    {
        var context = new RunContext();
        Streamed("k,region,y\n" + Rows("A,North,{0}\n") + last).Cells(Number("y"), context);
        Assert.Matches(warning, context.Warnings());
    }

    [Fact]
    public void Packed_text_streams_and_a_cut_is_noticed()
    {
        byte[] text = Bytes("k,y\n" + string.Concat(Enumerable.Range(0, 120_000).Select(i => $"Area{i % 9},{i}\n")));
        byte[] twoMembers = [.. Gzipped(text[..5000]), .. Gzipped(text[5000..])];
        foreach (byte[] packed in new[] { Gzipped(text), twoMembers, Zipped(("a.pdf", [1]), ("a.csv", text)) })
        {
            IRecordSource source = Open(packed);
            Assert.IsType<TextRecords>(source);
            Assert.Equal(119_999.0, source.Cells(Number("y"))[^1]);
        }
        Refuses(ErrorId.InvalidFile, "gzip", () => Open(twoMembers[..^40]).Cells(Label("k")));
    }

    [Fact]
    public void Fuzz() =>
        Fuzzer.Survives(
            [Bytes("k,y\r\n" + Rows("\"é{0}\",1.{0}\r\n") + "Source: x"), Bytes("Title\nk;y\n" + Rows("A;{0}\n"))],
            text => Fuzzer.ReadAll(Streamed(text))
        );

    private static string Rows(string pattern) =>
        string.Concat(
            Enumerable.Range(1, Records).Select(i => pattern.Replace("{0}", $"{i}", StringComparison.Ordinal))
        );

    private static IRecordSource Streamed(string text) => Streamed(Bytes(text));

    private static IRecordSource Streamed(byte[] bytes) =>
        TextRecords.Open(FileContent.Of(bytes), new ImportOptions(), new RunContext(), HeadBytes);
}
