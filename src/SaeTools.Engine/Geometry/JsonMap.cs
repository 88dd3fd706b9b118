using System.Text.Json;
using NetTopologySuite.Geometries;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>Reads GeoJSON and TopoJSON, which differ only in how a feature holds its polygons.</summary>
internal static class JsonMap
{
    /// <summary>The name of a feature's own id, and the one that it takes beside a property of that name.</summary>
    public const string Id = "id";
    public const string OwnId = "feature.id";

    /// <summary>Maps are edited by hand, too.</summary>
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    public static List<MapLayer> Read(byte[] bytes, string name, RunContext context)
    {
        ReadOnlyMemory<byte> text = PythonJson.WithoutNaN(MapText.ToUtf8(bytes, context));

        // Even looking for a member fails where another's name holds half of a surrogate pair.
        return Guarded("The outer object", () =>
        {
            if (Collection(text, context) is { } features)
                return [new MapLayer(name, features)];
            using JsonDocument document = JsonDocument.Parse(text, Lenient);
            return Layers(document.RootElement, name, context);
        });
    }

    public static string? TypeOf(JsonElement element) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty("type", out JsonElement type)
            ? type.ToString()
            : null;

    /// <summary>
    /// A FeatureCollection's features; null for any other JSON. They are parsed one by one, so that a large map shows
    /// its progress and can be stopped.
    /// </summary>
    private static List<MapFeature>? Collection(ReadOnlyMemory<byte> text, RunContext context)
    {
        var options = new JsonReaderOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var reader = new Utf8JsonReader(text.Span, options);
        List<MapFeature>? features = null;
        bool isCollection = false;
        while (reader.Read())
        {
            if (reader.TokenType != JsonTokenType.PropertyName)
                continue;
            string? member = reader.CurrentDepth == 1 ? reader.GetString() : null;
            reader.Read();
            if (member == "type" && reader.TokenType == JsonTokenType.String)
            {
                isCollection = reader.ValueTextEquals("FeatureCollection"u8);
                if (!isCollection)
                    return null;
            }
            if (member == "features" && reader.TokenType == JsonTokenType.StartArray)
                features = Features(ref reader, text, context);
            else
                reader.Skip();
        }
        return isCollection ? features : null;
    }

    private static List<MapFeature> Features(ref Utf8JsonReader reader, ReadOnlyMemory<byte> text, RunContext context)
    {
        List<MapFeature> features = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            context.Report(MapFile.Activity, (double)reader.BytesConsumed / text.Length);
            int start = (int)reader.TokenStartIndex;
            reader.Skip();
            using JsonDocument feature = JsonDocument.Parse(text[start..(int)reader.BytesConsumed], Lenient);
            features.Add(FeatureOf(feature.RootElement, features.Count + 1, PartsOf));
        }
        return features;
    }

    private static MapFeature FeatureOf(JsonElement element, int number, Func<JsonElement, Polygon[]> partsOf) =>
        Guarded($"Feature {number}", () => new MapFeature(Properties(element), partsOf(element)));

    private static List<MapLayer> Layers(JsonElement root, string name, RunContext context)
    {
        switch (TypeOf(root))
        {
            case "Feature":
                return [Layer(name, [root], PartsOf, context)];
            case "Topology" when root.TryGetProperty("objects", out JsonElement objects):
                var topology = Guarded("The topology", () => new Topology(root));
                return Guarded("The topology", () => objects.EnumerateObject().ToList())
                    .ConvertAll(layer => Layer(layer.Name, Members(layer.Value), topology.PartsOf, context));
            default:
                throw new SaeException(
                    ErrorId.InvalidFile,
                    "The map is neither a GeoJSON FeatureCollection with features nor a TopoJSON Topology with "
                        + "objects. Convert it, for example with ogr2ogr or mapshaper."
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
            context.Report(MapFile.Activity, (double)features.Count / elements.Length);
            features.Add(FeatureOf(element, features.Count + 1, partsOf));
        }
        return new MapLayer(name, features);
    }

    private static JsonElement[] Items(JsonElement parent, string list) =>
        Guarded($"The list of {list}", () => parent.GetProperty(list).EnumerateArray().ToArray());

    private static JsonElement[] Members(JsonElement layer) =>
        TypeOf(layer) == "GeometryCollection" ? Items(layer, "geometries") : [layer];

    private static Polygon[] PartsOf(JsonElement feature) =>
        feature.TryGetProperty("geometry", out JsonElement geometry) ? [.. Polygons(geometry)] : [];

    private static IEnumerable<Polygon> Polygons(JsonElement geometry) =>
        TypeOf(geometry) switch
        {
            "Polygon" => PolygonOf(geometry.GetProperty("coordinates")),
            "MultiPolygon" => Elements(geometry.GetProperty("coordinates")).SelectMany(PolygonOf),
            "GeometryCollection" => Elements(geometry.GetProperty("geometries")).SelectMany(Polygons),
            _ => [],
        };

    private static Polygon[] PolygonOf(JsonElement rings) =>
        Shapes.OfOutlineAndHoles(Elements(rings).Select(ring => Elements(ring).Select(Topology.PointOf).ToArray()));

    /// <summary>An empty shape is written as null, [] or [[]].</summary>
    private static JsonElement[] Elements(JsonElement list) =>
        list.ValueKind == JsonValueKind.Null ? [] : [.. list.EnumerateArray()];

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

    private static string? TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.ToString().Trim(),
            JsonValueKind.Number => MapText.OfNumber(value.GetRawText()),
            _ => null,
        };

    /// <summary>The JSON and geometry libraries have an exception for each way in which a part can be wrong.</summary>
    private static T Guarded<T>(string part, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (JsonException error)
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The map is not valid JSON at line {error.LineNumber + 1}, position {error.BytePositionInLine + 1}. "
                    + "A map is GeoJSON, TopoJSON, a shapefile or a GeoPackage: export it as one of these.",
                error
            );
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
