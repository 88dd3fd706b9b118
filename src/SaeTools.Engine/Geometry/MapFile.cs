using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>Reads a map by its content: GeoJSON, TopoJSON, a shapefile or a GeoPackage, zipped or not.</summary>
internal static class MapFile
{
    public const string Activity = "Reading the map";

    /// <summary>Enough bytes to show a format.</summary>
    private const int Signature = 1_024;

    /// <summary>The layers that have polygons, without their features that have none.</summary>
    public static List<MapLayer> Read(string path, RunContext context) =>
        Opening(path, bytes => Read(bytes, path, context), context);

    /// <summary>Gives the file's bytes to a reader, and names the file in its errors.</summary>
    public static T Opening<T>(string path, Func<byte[], T> read, RunContext context) => FileErrors.Naming(path, () =>
        {
            context.Report(Activity, double.NaN);
            byte[] bytes = FileBytes.Read(path, Limits.MapBytes, context);
            return read(FileBytes.Gunzip(bytes, Limits.MapBytes, context));
        });

    /// <summary>Tells a map from a list of neighbours. As JSON, a map is an object and a table an array.</summary>
    public static bool IsMap(byte[] bytes, RunContext context) =>
        Zip.Starts(bytes)
            ? new ZippedMaps(context).In(bytes).Any()
            : ShapefileMap.IsShp(bytes)
                || SqliteFile.Starts(bytes)
                || IsJsonObject(bytes)
                || NamesMapType(bytes)
                || UnreadFormat(bytes) is not null;

    /// <param name="path">Where a shapefile's other files lie.</param>
    public static List<MapLayer> Read(byte[] bytes, string path, RunContext context)
    {
        IEnumerable<MapSource> sources = Zip.Starts(bytes)
            ? new ZippedMaps(context).In(bytes)
            : [new MapSource(path, () => bytes, extension => Sibling(path, extension, context))];
        IEnumerable<MapLayer> layers = sources.SelectMany(source => Layers(source, context));
        List<MapLayer> drawn = [.. layers.Select(WithPolygons).Where(layer => layer.Features.Count > 0)];
        if (drawn.Count > 0)
            return drawn;
        throw new SaeException(
            ErrorId.InvalidFile,
            "The map has no polygons. Give the areas' boundaries, not points or lines, as GeoJSON, TopoJSON, a "
                + "shapefile or a GeoPackage."
        );
    }

    private static List<MapLayer> Layers(MapSource source, RunContext context)
    {
        byte[] bytes = source.Read();
        string name = Path.GetFileNameWithoutExtension(source.Path);
        if (ShapefileMap.IsShp(bytes))
            return ShapefileMap.HasPolygons(bytes) ? [ShapefileMap.Read(bytes, name, source.Sibling, context)] : [];
        if (UnreadFormat(bytes) is { } format)
            throw UnreadFormats.Error(
                format,
                "Convert it: ogr2ogr map.geojson and the file's name, or with mapshaper."
            );
        if (!SqliteFile.Starts(bytes))
            return JsonMap.Read(bytes, name, context);
        if (source.Sibling(Path.GetExtension(source.Path) + "-wal") is [_, ..])
            context.Warn("The GeoPackage may have edits in its -wal file, which are not read. Close it in its editor.");
        return GeoPackageMap.Read(bytes, context);
    }

    /// <summary>A map behind a comment, or within a script, is still no list of neighbours.</summary>
    private static bool NamesMapType(ReadOnlySpan<byte> bytes) =>
        bytes[..Math.Min(Signature, bytes.Length)].IndexOf("\"FeatureCollection\""u8) >= 0;

    private static string? UnreadFormat(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(Signature, bytes.Length)];
        if (start.StartsWith("fgb\u0003"u8))
            return "a FlatGeobuf map";
        bool isXml = FirstSign(start) == '<';
        return isXml && (start.IndexOf("kml"u8) >= 0 || start.IndexOf("gml"u8) >= 0) ? "a KML or GML map" : null;
    }

    private static MapLayer WithPolygons(MapLayer layer)
    {
        MapFeature[] features = [.. layer.Features.Where(feature => feature.Parts.Length > 0)];
        return new MapLayer(layer.Name, features) { Shapeless = layer.Features.Count - features.Length };
    }

    private static byte[]? Sibling(string path, string extension, RunContext context)
    {
        string[] spellings = [extension, extension.ToUpperInvariant()];
        string? found = spellings.Select(spelling => Path.ChangeExtension(path, spelling)).FirstOrDefault(File.Exists);
        return found is null ? null : FileBytes.Read(found, Limits.MapBytes, context);
    }

    public static bool IsJsonObject(ReadOnlySpan<byte> bytes) => FirstSign(bytes) == '{';

    private static char FirstSign(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> marksAndSpaces = [0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, .. " \t\r\n"u8];
        return bytes.TrimStart(marksAndSpaces) is [byte first, ..] ? (char)first : ' ';
    }
}
