using System.Text;
using SaeTools.Engine.Geometry;
using static SaeTools.Engine.Tests.FormatSupport;

namespace SaeTools.Engine.Tests;

/// <summary>Shapefiles as other programs leave them, written byte by byte.</summary>
public sealed class ShapefileTests
{
    private static readonly double[] Square = [0, 0, 0, 4, 4, 4, 4, 0, 0, 0];

    private readonly RunContext _context = new();

    [Fact]
    public void Every_ring_is_kept()
    {
        double[] touchingItself = [0, 0, 0, 4, 2, 0, 4, 4, 4, 0, 0, 0];
        double[] lake = [1, 1, 2, 1, 1, 2, 1, 1];
        double[] isletTurnedLikeALake = [7, 7, 8, 7, 7, 8, 7, 7];
        byte[] shp = Shp(Record(touchingItself, isletTurnedLikeALake), Record(lake, Square));
        IReadOnlyList<MapFeature> features = Layer(shp, Dbf('C', "A", "B")).Features;
        Assert.Equal([8, 0.5], features[0].Parts.Select(part => part.Area));
        Assert.Equal(15.5, features[1].Parts.Single().Area);
    }

    [Theory]
    [InlineData("1001.000000000000000", "1001")]
    [InlineData("9876543210", "9876543210")]
    [InlineData("12345678901234567890", "12345678901234567890")]
    [InlineData("1.0015e+03", "1001.5")]
    [InlineData("inf", null)]
    [InlineData("*****", null)]
    public void A_number_is_written_as_a_key(string stored, string? key) =>
        Assert.Equal([key], Layer(Shp(Record(Square)), Dbf('N', stored)).Values("key").AsEnumerable());

    [Theory]
    [InlineData("Cañada", "windows-1252", null, 0)]
    [InlineData("Cañada", "windows-1252", "UTF-8", 0)]
    [InlineData("Peñón", "utf-8", "1252", 0)]
    [InlineData("José", "windows-1252", null, 0x57)]
    [InlineData("Łódź", "windows-1250", "ANSI 1250", 0)]
    [InlineData("Łódź", "windows-1250", null, 0xC8)]
    public void Names_are_decoded_whatever_the_file_claims(string name, string encoding, string? cpg, byte driver)
    {
        byte[] dbf = Dbf('C', Encoding.Latin1.GetString(Files.TextDecoder.Named(encoding).GetBytes(name)));
        dbf[29] = driver;
        Assert.Equal(
            [name],
            Layer(Shp(Record(Square)), dbf, cpg: cpg is null ? null : Bytes(cpg)).Values("key").AsEnumerable()
        );
        Assert.Empty(_context.Warnings());
    }

    [Fact]
    public void Bytes_that_the_index_skips_and_deleted_records_are_passed()
    {
        byte[] record = Record(Square);
        byte[] shp = Shp(record, [9, 9, 9, 9], record, record);
        int[] starts = [100, 104 + record.Length, 104 + 2 * record.Length];
        byte[] shx = Shp([.. starts.Select(start => (byte[])[.. Big(start / 2), 0, 0, 0, 0])]);
        byte[] dbf = Patched(Dbf('C', "A", "B", "Gone"), "Gone", -1, (byte)'*');
        Assert.Equal(["A", "B"], Layer(shp, dbf, shx).Values("key").AsEnumerable());
    }

    [Fact]
    public void False_claims_are_refused()
    {
        byte[] shp = Shp(Record(Square));
        byte[] dbf = Dbf('C', "A");
        Refuses(ErrorId.InvalidFile, "1 shape for the 2 records", () => Layer(shp, Dbf('C', "A", "B")));
        Refuses(ErrorId.InvalidFile, "more points", () => Layer(Patched(shp, "", 148, 255, 255, 255, 127), dbf));
        Refuses(ErrorId.InvalidFile, "end of its records", () => Layer(shp, Patched(dbf, "", 4, 255, 255, 255, 127)));
    }

    [Fact]
    public void A_zip_within_a_zip_is_read()
    {
        byte[] inner = Zipped(("a.shp", Shp(Record(Square))), ("a.dbf", Dbf('C', "A")));
        byte[] outer = Zipped(("guide.pdf", [0]), ("inner.zip", inner));
        Assert.True(MapFile.IsMap(outer, _context));
        Assert.Equal(["A"], MapFile.Read(outer, "outer.zip", _context).Single().Values("key").AsEnumerable());
    }

    [Fact]
    public void Fuzz()
    {
        byte[] shp = Shp(Record(Square, [1, 1, 2, 1, 1, 2, 1, 1]), Record(Square));
        byte[] dbf = Dbf('C', "Peñón", "B");
        byte[] shx = Shp([.. Big(50), 0, 0, 0, 0], [.. Big((shp.Length - Record(Square).Length) / 2), 0, 0, 0, 0]);
        Fuzzer.Survives([shp], damaged =>
            Contiguity.Of(MapMatch.Of([Layer(damaged, dbf)], "key", ["Peñón", "B"], _context), 2, _context)
        );
        Fuzzer.Survives([dbf, Dbf('N', "1.5", "7")], damaged => Layer(shp, damaged));

        // With a false length, the shapes can be found only by the index.
        Fuzzer.Survives([shx], damaged => Layer(Patched(shp, "", 24, 0, 0, 0, 60), dbf, damaged));
    }

    private MapLayer Layer(byte[] shp, byte[] dbf, byte[]? shx = null, byte[]? cpg = null) =>
        ShapefileMap.Read(
            shp,
            "map",
            new Dictionary<string, byte[]?>
            {
                [".dbf"] = dbf,
                [".shx"] = shx,
                [".cpg"] = cpg,
            }.GetValueOrDefault,
            _context
        );

    private static byte[] Shp(params byte[][] records)
    {
        byte[] body = [.. records.SelectMany(record => record)];
        return
        [
            .. Big(9994),
            .. new byte[20],
            .. Big(50 + body.Length / 2),
            .. Little(1000),
            .. Little(5),
            .. new byte[64],
            .. body,
        ];
    }

    /// <param name="rings">Each is x, y, x, y and so on.</param>
    private static byte[] Record(params double[][] rings)
    {
        int PointsBefore(int ring) => rings.Take(ring).Sum(points => points.Length / 2);
        byte[] content =
        [
            .. Little(5),
            .. new byte[32],
            .. Little(rings.Length),
            .. Little(PointsBefore(rings.Length)),
            .. Enumerable.Range(0, rings.Length).Select(PointsBefore).SelectMany(Little),
            .. rings.SelectMany(ring => ring).SelectMany(BitConverter.GetBytes),
        ];
        return [.. Big(1), .. Big(content.Length / 2), .. content];
    }

    /// <summary>One field, key, of 24 bytes. Its cells are written as Latin-1.</summary>
    private static byte[] Dbf(char type, params string[] cells) =>
        [
            .. Little(3),
            .. Little(cells.Length),
            .. Little(65 + (25 << 16)),
            .. new byte[20],
            .. Bytes("key".PadRight(11, '\0') + type),
            .. Little(0),
            .. Little(24),
            .. new byte[12],
            0x0D,
            .. cells.SelectMany(cell => Encoding.Latin1.GetBytes($" {cell, -24}")),
        ];

    private static byte[] Little(int value) => BitConverter.GetBytes(value);

    private static byte[] Big(int value) => [.. Enumerable.Reverse(Little(value))];
}
