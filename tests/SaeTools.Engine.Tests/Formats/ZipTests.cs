using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

public class ZipTests
{
    private static readonly byte[] First = Bytes("k,y\nA,1\nB,2\n");
    private static readonly byte[] Second = Bytes("k,y\nA,3\nB,4\n");

    [Theory]
    [InlineData("data/t.csv", "README.txt")]
    [InlineData("t.txt", "guide.pdf")]
    [InlineData("t.csv", "__MACOSX/._t.csv")]
    [InlineData("ACSDT5Y2022.B19013-Data.csv", "ACSDT5Y2022.B19013-Column-Metadata.csv")]
    [InlineData("banknotes.csv", "Table-Notes.csv")]
    public void The_table_is_found_beside_documents(string table, string document) =>
        Assert.Equal([1.0, 2.0], Import(Zipped((document, Second), (table, First))).Cells("y"));

    [Theory, InlineData("driving_licences.csv"), InlineData("estimates.txt")]
    public void A_second_table_is_never_passed_over_for_its_name(string name)
    {
        byte[] zip = Zipped((name, Second), ("lookup.csv", First));
        Refuses(ErrorId.AmbiguousFormat, $"1 'lookup.csv', 2 '{name}'", () => Import(zip));
        Assert.Equal([3.0, 4.0], Import(zip, new() { Table = 2 }).Cells("y"));
    }

    [Fact]
    public void A_document_is_reported_only_if_it_holds_rows_of_numbers()
    {
        byte[] prose = Bytes("Version 3 of the data.\nYou may copy it, with credit.\nWrite to us, in 2025 or later.\n");
        byte[] zip = Zipped(("about.txt", prose), ("LICENSE", prose), ("notes.csv", Second), ("t.csv", First));
        var context = new RunContext();
        Assert.Equal([1.0, 2.0], Import(zip, context: context).Cells("y"));
        Assert.Contains("also holds numbers in 'notes.csv', whose", context.Warnings());
    }

    [Fact]
    public void Table_picks_among_several()
    {
        byte[] zip = Zipped(("a.csv", First), ("notes.pdf", [0]), ("b.csv.gz", Gzipped(Second)));
        Refuses(ErrorId.AmbiguousFormat, "2 tables: 1 'a.csv', 2 'b.csv.gz'", () => Import(zip));
        Assert.Equal([3.0, 4.0], Import(zip, new() { Table = 2 }).Cells("y"));
        Refuses(ErrorId.InvalidArgument, "2 tables", () => Import(zip, new() { Table = 3 }));
    }

    [Fact]
    public void Archives_that_nest_too_deep_are_read_once_unpacked()
    {
        byte[] inner = Zipped(("b.zip", Zipped(("a.csv.gz", Gzipped(First)))));
        Refuses(ErrorId.InvalidFile, "Unpack it first", () => Import(Zipped(("c.zip", inner))));
        Assert.Equal([1.0, 2.0], Import(inner).Cells("y"));
    }

    [Fact]
    public void Fuzz() =>
        Fuzzer.Survives(
            Zipped(("a.csv", First), ("b.txt", Bytes("See a.csv"))),
            [.. Gzipped(First), .. Gzipped(Bytes("C,3"))]
        );

    [Fact]
    public void Damage_is_refused()
    {
        byte[] zip = Zipped(("a.csv", First));
        Refuses(ErrorId.InvalidFile, "zip archive is damaged", () => Import(zip[..^10]));
        zip[zip.AsSpan().IndexOf("B,2"u8) + 2] = (byte)'9';
        Refuses(ErrorId.InvalidFile, "zip archive is damaged", () => Import(zip));
        Refuses(ErrorId.InvalidFile, "no table, only 'a.pdf'", () => Import(Zipped(("a.pdf", First))));
    }
}
