using NetTopologySuite.Geometries;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Reads a shapefile: polygons from the .shp, their places from the .shx, and properties from the .dbf. Lengths and
/// offsets count words of 16 bits.
/// </summary>
internal static class ShapefileMap
{
    private const int FileHeader = 100;

    /// <summary>A record's number and its length; in the .shx, its offset and its length.</summary>
    private const int RecordHeader = 8;

    private const int PointBytes = 2 * sizeof(double);

    public static bool IsShp(ReadOnlySpan<byte> bytes) => bytes is [0, 0, 0x27, 0x0A, ..];

    /// <summary>The header's type is that of polygons: plain, with heights, or with measures.</summary>
    public static bool HasPolygons(ReadOnlySpan<byte> shp) => shp.Length > 32 && shp[32..] is [5 or 15 or 25, 0, ..];

    /// <param name="sibling">
    /// The bytes of the file of the same name with another extension; null if there is none.
    /// </param>
    public static MapLayer Read(byte[] shp, string name, Func<string, byte[]?> sibling, RunContext context)
    {
        byte[] dbf = sibling(".dbf")
            ?? throw new SaeException(
                ErrorId.FileNotFound,
                $"The shapefile's keys are in {name}.dbf, which is missing. Keep its files together, or give their zip."
            );
        if (shp.Length < FileHeader || !HasPolygons(shp))
            throw Damaged(1, "its header is incomplete");
        var table = new DbaseTable(dbf, sibling(".cpg"), context);
        List<Range> records = Indexed(shp, sibling(".shx"), table.Count) ?? InSequence(shp);
        if (records.Count != table.Count)
            throw Damaged(
                Math.Min(records.Count, table.Count) + 1,
                $"it has {Wording.Count(records.Count, "shape")} for the {table.Count} records of its .dbf"
            );

        List<MapFeature> features = [];
        for (int i = 0; i < records.Count; i++)
        {
            context.Report(MapFile.Activity, (double)i / records.Count);
            try
            {
                if (!table.IsDeleted(i))
                    features.Add(
                        new(table.Properties(i), Shapes.OfOrientedRings(Rings(shp.AsSpan(records[i])), context))
                    );
            }
            catch (FormatException error)
            {
                throw Damaged(i + 1, error.Message);
            }
        }
        return new MapLayer(name, features);
    }

    /// <summary>
    /// An editor may leave a shape's old bytes in place, and only the index tells. Null if that does not fit the file.
    /// </summary>
    private static List<Range>? Indexed(byte[] shp, byte[]? shx, int count)
    {
        if (shx is null || shx.Length < FileHeader + (long)count * RecordHeader)
            return null;
        List<Range> records = [];
        long total = 0;
        for (int entry = FileHeader; entry + RecordHeader <= shx.Length; entry += RecordHeader)
        {
            long start = 2L * ReadUInt32BigEndian(shx.AsSpan(entry));
            if (start < FileHeader || RecordAt(shp, start, shp.Length) is not { } record)
                return null;
            records.Add(record);
            total += record.End.Value - record.Start.Value;
        }
        return total <= shp.Length ? records : null;
    }

    private static List<Range> InSequence(byte[] shp)
    {
        const int LengthAt = 24;
        int end = (int)Math.Clamp(2L * ReadUInt32BigEndian(shp.AsSpan(LengthAt)), FileHeader, shp.Length);
        List<Range> records = [];
        for (int start = FileHeader; start < end; start = records[^1].End.Value)
            records.Add(
                RecordAt(shp, start, end) ?? throw Damaged(records.Count + 1, "its length does not fit the file")
            );
        return records;
    }

    /// <summary>The content of the record that starts there; null if it would pass the end.</summary>
    private static Range? RecordAt(byte[] shp, long start, int end)
    {
        long content = start + RecordHeader;
        long length = content > end ? 0 : 2L * ReadUInt32BigEndian(shp.AsSpan((int)start + sizeof(int)));
        return length >= sizeof(int) && content + length <= end ? (int)content..(int)(content + length) : null;
    }

    /// <summary>
    /// A polygon has its type, a box, its counts of rings and points, the first point of each ring, and the points.
    /// </summary>
    private static Coordinate[][] Rings(ReadOnlySpan<byte> record)
    {
        const int CountsAt = 36;
        const int StartsAt = CountsAt + 2 * sizeof(int);
        int type = ReadInt32LittleEndian(record);
        if (type == 0)
            return [];
        if (type is not (5 or 15 or 25) || record.Length < StartsAt)
            throw new FormatException("it is no polygon");
        long ringCount = ReadUInt32LittleEndian(record[CountsAt..]);
        long pointCount = ReadUInt32LittleEndian(record[(CountsAt + sizeof(int))..]);
        long pointsAt = StartsAt + ringCount * sizeof(int);
        if (pointsAt + pointCount * PointBytes > record.Length)
            throw new FormatException("it claims more points than it holds");

        var rings = new Coordinate[ringCount][];
        long end = pointCount;
        for (int ring = rings.Length - 1; ring >= 0; ring--)
        {
            long start = ReadUInt32LittleEndian(record[(StartsAt + ring * sizeof(int))..]);
            if (start > end)
                throw new FormatException("its rings are out of order");
            rings[ring] = Points(record[(int)(pointsAt + start * PointBytes)..], (int)(end - start));
            end = start;
        }
        return rings;
    }

    private static Coordinate[] Points(ReadOnlySpan<byte> bytes, int count)
    {
        var points = new Coordinate[count];
        for (int i = 0; i < count; i++, bytes = bytes[PointBytes..])
            points[i] = new Coordinate(ReadDoubleLittleEndian(bytes), ReadDoubleLittleEndian(bytes[sizeof(double)..]));
        return points;
    }

    private static SaeException Damaged(int feature, string fault) =>
        new(
            ErrorId.InvalidFile,
            $"The shapefile is damaged at feature {feature}: {fault}. Download or export it again."
        );
}
