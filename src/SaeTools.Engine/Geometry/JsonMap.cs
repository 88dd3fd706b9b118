using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>Reads GeoJSON and TopoJSON, which differ only in how a feature holds its polygons.</summary>
internal static class JsonMap
{
    /// <summary>The name of a feature's own id, and the one that it takes beside a property of that name.</summary>
    public const string Id = "id";
    public const string OwnId = "feature.id";

    private static readonly JsonSerializerOptions Geometries = new()
    {
        Converters = { new GeoJsonConverterFactory(Shapes.Factory) },
    };

    public static List<MapLayer> Read(byte[] bytes, string name, RunContext context)
    {
        using JsonDocument document = Parse(bytes);
        // Even looking for a member fails where another's name holds half of a surrogate pair.
        return Guarded("The outer object", () => Layers(document.RootElement, name, context));
    }

    public static string? TypeOf(JsonElement element) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty("type", out JsonElement type)
            ? type.ToString()
            : null;

    private static List<MapLayer> Layers(JsonElement root, string name, RunContext context)
    {
        switch (TypeOf(root))
        {
            case "Feature":
                return [Layer(name, [root], PartsOf, context)];
            case "FeatureCollection":
                return [Layer(name, Items(root, "features"), PartsOf, context)];
            case "Topology" when root.TryGetProperty("objects", out JsonElement objects):
                var topology = Guarded("The topology", () => new Topology(root));
                return Guarded("The topology", () => objects.EnumerateObject().ToList())
                    .ConvertAll(layer => Layer(layer.Name, Members(layer.Value), topology.PartsOf, context));
            default:
                throw new SaeException(
                    ErrorId.InvalidFile,
                    "The map is neither a GeoJSON FeatureCollection nor a TopoJSON Topology with objects. "
                        + "Convert it, for example with ogr2ogr or mapshaper."
                );
        }
    }

    private static JsonDocument Parse(byte[] bytes)
    {
        try
        {
            if (Utf8.IsValid(bytes) && !bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble))
                return JsonDocument.Parse(bytes);
            // The reader follows a byte order mark, and replaces what is not text.
            using var reader = new StreamReader(new MemoryStream(bytes), Encoding.UTF8);
            return JsonDocument.Parse(reader.ReadToEnd());
        }
        catch (JsonException error)
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The map is not valid JSON at line {error.LineNumber + 1}, position {error.BytePositionInLine + 1}. "
                    + "A map is GeoJSON, TopoJSON or a shapefile: export it as one of these.",
                error
            );
        }
    }

    private static MapLayer Layer(
        string name,
        JsonElement[] elements,
        Func<JsonElement, Polygon[]> partsOf,
        RunContext context
    )
    {
        List<MapFeature> features = new(elements.Length);
        foreach (JsonElement element in elements)
        {
            context.Report("Reading the map", (double)features.Count / elements.Length);
            features.Add(
                Guarded($"Feature {features.Count + 1}", () => new MapFeature(Properties(element), partsOf(element)))
            );
        }
        return new MapLayer(name, features);
    }

    private static JsonElement[] Items(JsonElement parent, string list) =>
        Guarded($"The list of {list}", () => parent.GetProperty(list).EnumerateArray().ToArray());

    private static JsonElement[] Members(JsonElement layer) =>
        TypeOf(layer) == "GeometryCollection" ? Items(layer, "geometries") : [layer];

    private static Polygon[] PartsOf(JsonElement feature) =>
        feature.TryGetProperty("geometry", out JsonElement geometry)
            ? Shapes.PartsOf(geometry.Deserialize<NetTopologySuite.Geometries.Geometry>(Geometries))
            : [];

    private static Dictionary<string, string> Properties(JsonElement feature)
    {
        Dictionary<string, string> properties = [];
        bool hasIdProperty = false;
        if (feature.TryGetProperty("properties", out JsonElement all) && all.ValueKind == JsonValueKind.Object)
        {
            hasIdProperty = all.TryGetProperty(Id, out _);
            foreach (JsonProperty property in all.EnumerateObject())
            {
                if (TextOf(property.Value) is { Length: > 0 } text)
                    properties[property.Name] = text;
            }
        }
        if (feature.TryGetProperty(Id, out JsonElement id) && TextOf(id) is { Length: > 0 } own)
            properties[hasIdProperty ? OwnId : Id] = own;
        return properties;
    }

    /// <summary>Shapefile converters write the code 1001 as 1001.0.</summary>
    private static string? TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.ToString().Trim(),
            JsonValueKind.Number when value.TryGetDecimal(out decimal number) => number.ToString(
                "0.############",
                CultureInfo.InvariantCulture
            ),
            _ => null,
        };

    /// <summary>The JSON and geometry libraries have an exception for each way in which a part can be wrong.</summary>
    private static T Guarded<T>(string part, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (FileErrors.IsFromLibrary(error))
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"{part} of the map lacks a part or has a malformed one. Export the map again.",
                error
            );
        }
    }
}
