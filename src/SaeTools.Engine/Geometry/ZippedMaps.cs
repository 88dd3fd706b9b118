using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>One map file, on disk or in an archive.</summary>
/// <param name="Sibling">The file of the same name with another extension; null if there is none.</param>
internal sealed record MapSource(string Path, Func<byte[]> Read, Func<string, byte[]?> Sibling);

/// <summary>Finds the maps in a zip and in the zips that it holds. All that is unpacked shares one limit.</summary>
internal sealed class ZippedMaps(RunContext context)
{
    /// <summary>Stops an archive that holds itself.</summary>
    private const int DeepestNesting = 3;

    /// <summary>Enough bytes to pass the white space before a JSON value.</summary>
    private const int JsonOpening = 256;

    private int _room = Limits.FileBytes;

    /// <summary>A .json, and then an inner archive, counts where there is no other map.</summary>
    public IEnumerable<MapSource> In(byte[] archive, int depth = 1)
    {
        FileContent zip = FileContent.Of(archive);
        string[] names = Zip.Names(zip);
        int[] Named(params string[] extensions) =>
            [.. Enumerable.Range(0, names.Length).Where(member => Ends(names[member], extensions))];
        byte[]? Sibling(int member, string extension)
        {
            string name = Path.ChangeExtension(names[member], extension);
            int found = Array.FindIndex(names, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
            return found < 0 ? null : Unpacked(zip, found);
        }

        int[] maps = Named(".shp", ".geojson", ".topojson", ".gpkg");
        if (maps.Length == 0)
            maps =
            [
                .. Named(".json").Where(member => MapFile.IsJsonObject(Zip.Member(zip, member).Start(JsonOpening))),
            ];
        if (maps.Length == 0)
            maps = Named(".kml", ".gml", ".fgb");
        if (maps.Length == 0 && depth < DeepestNesting)
            return Named(".zip").SelectMany(member => In(Unpacked(zip, member), depth + 1));
        return maps.Select(member => new MapSource(
            names[member],
            () => Unpacked(zip, member),
            extension => Sibling(member, extension)
        ));
    }

    private byte[] Unpacked(FileContent zip, int member)
    {
        byte[] bytes = Zip.Member(zip, member).ReadAll(context, _room);
        _room -= bytes.Length;
        return bytes;
    }

    /// <summary>A Mac adds a "._" copy of each name.</summary>
    private static bool Ends(string name, string[] extensions) =>
        !Path.GetFileName(name).StartsWith("._", StringComparison.Ordinal)
        && extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
}
