using System.Globalization;
using System.Text;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Dbf.Fields;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using SaeTools.Engine.Files;
using static System.Buffers.Binary.BinaryPrimitives;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Reads a shapefile: polygons from the .shp, properties from the .dbf, their encoding from the .cpg.
/// </summary>
internal static class ShapefileMap
{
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
        using var shapes = new MemoryStream(shp, 0, CheckedLength(shp));
        var options = new ShapefileReaderOptions
        {
            Factory = Shapes.Factory,
            Encoding = EncodingOf(sibling(".cpg"), dbf),
            // Published boundaries often cross themselves, which matters neither to drawing nor to touching.
            GeometryBuilderMode = GeometryBuilderMode.QuickFixInvalidShapes,
        };
        List<MapFeature> features = [];
        try
        {
            using ShapefileReader reader = Shapefile.OpenRead(shapes, new MemoryStream(dbf), options);
            while (reader.Read())
            {
                context.Report("Reading the map", (double)features.Count / reader.RecordCount);
                features.Add(new MapFeature(Properties(reader.Fields), Shapes.PartsOf(reader.Geometry)));
            }
        }
        catch (Exception error) when (FileErrors.IsFromLibrary(error))
        {
            throw Damaged(features.Count + 1, error);
        }
        return new MapLayer(name, features);
    }

    /// <summary>
    /// The library allocates whatever a record claims, so one wrong byte could take all memory. A record has a number,
    /// a length in 16-bit words and a type; a polygon's goes on with a box and its counts of rings and points.
    /// </summary>
    private static int CheckedLength(ReadOnlySpan<byte> shp)
    {
        const int FileHeader = 100;
        const int RecordHeader = 8;
        const int CountsAt = 36;
        if (shp.Length < FileHeader || !HasPolygons(shp))
            throw Damaged(1);
        long declared = 2L * ReadUInt32BigEndian(shp[24..]);
        int end = (int)Math.Clamp(declared, FileHeader, shp.Length);
        ReadOnlySpan<byte> rest = shp[FileHeader..end];
        for (int feature = 1; !rest.IsEmpty; feature++)
        {
            long length = rest.Length < RecordHeader ? 0 : 2L * ReadUInt32BigEndian(rest[4..]);
            if (length < sizeof(int) || length > rest.Length - RecordHeader)
                throw Damaged(feature);
            ReadOnlySpan<byte> record = rest.Slice(RecordHeader, (int)length);
            rest = rest[(RecordHeader + record.Length)..];
            bool hasShape = ReadInt32LittleEndian(record) != 0;
            if (hasShape && (length < CountsAt + 2 * sizeof(int) || !CountsFit(record[CountsAt..])))
                throw Damaged(feature);
        }
        return end;
    }

    /// <summary>After the counts come the first point of each ring, in rising order, and then the points.</summary>
    private static bool CountsFit(ReadOnlySpan<byte> counts)
    {
        long rings = ReadUInt32LittleEndian(counts);
        long points = ReadUInt32LittleEndian(counts[sizeof(int)..]);
        if ((2 + rings) * sizeof(int) + 2 * points * sizeof(double) > counts.Length)
            return false;
        long previous = 0;
        for (int ring = 0; ring < rings; ring++)
        {
            long start = ReadUInt32LittleEndian(counts[((2 + ring) * sizeof(int))..]);
            if (start < previous || start > points)
                return false;
            previous = start;
        }
        return true;
    }

    private static SaeException Damaged(int feature, Exception? cause = null) =>
        new(
            ErrorId.InvalidFile,
            $"The shapefile is damaged at feature {feature}{(cause is null ? "" : $" ({cause.Message})")}. "
                + "Download or export it again.",
            cause
        );

    private static Dictionary<string, string> Properties(DbfFieldCollection fields)
    {
        Dictionary<string, string> properties = new(fields.Count);
        foreach (DbfField field in fields)
        {
            string? text = field.Value is double number
                ? number.ToString("0.############", CultureInfo.InvariantCulture)
                : Convert.ToString(field.Value, CultureInfo.InvariantCulture)?.Trim();
            if (!string.IsNullOrEmpty(text))
                properties[field.Name] = text;
        }
        return properties;
    }

    /// <summary>
    /// A .cpg says UTF-8, 1252, ANSI 1251 or 88591. Without one, null leaves it to the .dbf's own mark.
    /// </summary>
    private static Encoding? EncodingOf(byte[]? cpg, byte[] dbf)
    {
        string[] words = Encoding
            .ASCII.GetString(cpg ?? [])
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (words is [.., string name])
        {
            try
            {
                bool isIso = name.StartsWith("8859", StringComparison.Ordinal);
                return TextDecoder.Named(isIso ? $"iso-8859-{name[4..].TrimStart('-')}" : name);
            }
            catch (SaeException)
            {
                // A name such as "System" says nothing, like no .cpg at all.
            }
        }
        int headerLength = dbf.Length > 10 ? Math.Min(dbf.Length, BitConverter.ToUInt16(dbf, 8)) : 0;
        return System.Text.Unicode.Utf8.IsValid(dbf.AsSpan(headerLength)) ? Encoding.UTF8 : null;
    }
}
