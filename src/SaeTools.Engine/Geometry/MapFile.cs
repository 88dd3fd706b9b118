using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>Reads a map by its content: GeoJSON, TopoJSON or a shapefile, zipped or not.</summary>
internal static class MapFile
{
    /// <summary>Enough bytes to pass the white space before a JSON value.</summary>
    private const int JsonOpening = 256;

    /// <summary>The layers that have polygons, without their features that have none.</summary>
    public static List<MapLayer> Read(string path, RunContext context) =>
        Opening(path, bytes => Read(bytes, path, context), context);

    /// <summary>Gives the file's bytes to a reader, and names the file in its errors.</summary>
    public static T Opening<T>(string path, Func<byte[], T> read, RunContext context) => FileErrors.Naming(path, () =>
        {
            byte[] bytes = FileBytes.Read(path, Limits.MapBytes, context);
            return read(FileBytes.Gunzip(bytes, Limits.MapBytes, context));
        });

    /// <summary>Tells a map from a list of neighbours. As JSON, a map is an object and a table an array.</summary>
    public static bool IsMap(byte[] bytes) =>
        Zip.Starts(bytes) ? MapsIn(FileContent.Of(bytes)).Length > 0 : ShapefileMap.IsShp(bytes) || IsJsonObject(bytes);

    /// <param name="path">Where a shapefile's other files lie.</param>
    public static List<MapLayer> Read(byte[] bytes, string path, RunContext context)
    {
        List<MapLayer> layers = Zip.Starts(bytes)
            ? Zipped(FileContent.Of(bytes), context)
            : Layers(bytes, path, extension => Sibling(path, extension, context), context);
        List<MapLayer> drawn = [.. layers.Select(WithPolygons).Where(layer => layer.Features.Count > 0)];
        if (drawn.Count > 0)
            return drawn;
        throw new SaeException(
            ErrorId.InvalidFile,
            "The map has no polygons. Give the areas' boundaries, not points or lines, as GeoJSON, TopoJSON or a "
                + "shapefile."
        );
    }

    private static List<MapLayer> Layers(byte[] bytes, string path, Func<string, byte[]?> sibling, RunContext context)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        if (!ShapefileMap.IsShp(bytes))
            return JsonMap.Read(bytes, name, context);
        return ShapefileMap.HasPolygons(bytes) ? [ShapefileMap.Read(bytes, name, sibling, context)] : [];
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

    private static List<MapLayer> Zipped(FileContent zip, RunContext context)
    {
        string[] names = Zip.Names(zip);
        int room = Limits.FileBytes;
        byte[]? Unpacked(string name)
        {
            int member = Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
            byte[]? bytes = member < 0 ? null : Zip.Member(zip, member).ReadAll(context, room);
            room -= bytes?.Length ?? 0;
            return bytes;
        }
        List<MapLayer> LayersIn(string name) =>
            Layers(Unpacked(name)!, name, extension => Unpacked(Path.ChangeExtension(name, extension)), context);
        return [.. MapsIn(zip).SelectMany(LayersIn)];
    }

    /// <summary>
    /// A .json counts where it is an object and there is no other map. A Mac adds a "._" copy of each name.
    /// </summary>
    private static string[] MapsIn(FileContent zip)
    {
        string[] names = Zip.Names(zip);
        static bool Ends(string name, params string[] extensions) =>
            !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal)
            && extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
        bool IsJsonMap(string name, int member) =>
            Ends(name, ".json") && IsJsonObject(Zip.Member(zip, member).Start(JsonOpening));

        string[] maps = [.. names.Where(name => Ends(name, ".shp", ".geojson", ".topojson"))];
        return maps.Length > 0 ? maps : [.. names.Where(IsJsonMap)];
    }

    private static bool IsJsonObject(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> marksAndSpaces = [0xEF, 0xBB, 0xBF, 0xFF, 0xFE, 0, .. " \t\r\n"u8];
        return bytes.TrimStart(marksAndSpaces) is [(byte)'{', ..];
    }
}
