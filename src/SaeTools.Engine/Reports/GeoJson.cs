using System.Text;
using System.Text.Json;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Reports;

/// <param name="Rings">Outlines and holes alike: the even-odd rule tells them apart.</param>
internal sealed record Feature(Dictionary<string, string> Properties, List<(double X, double Y)[]> Rings);

/// <summary>Reads the polygons of a GeoJSON file.</summary>
internal static class GeoJson
{
    private const double Farthest = 1e12;

    public static List<Feature> Read(string path, RunContext context)
    {
        try
        {
            return Read(FileBytes.Read(path, Limits.MapBytes, context), context);
        }
        catch (SaeException error)
        {
            throw new SaeException(error.Id, $"{path}: {error.Message}", error.InnerException);
        }
    }

    public static List<Feature> Read(byte[] bytes, RunContext context)
    {
        List<Feature> features = [];
        try
        {
            using var reader = new StreamReader(
                new MemoryStream(FileBytes.Gunzip(bytes, Limits.MapBytes, context)),
                Encoding.UTF8
            );
            using JsonDocument document = JsonDocument.Parse(reader.ReadToEnd());
            JsonElement root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || TypeOf(root) is not ("FeatureCollection" or "Feature"))
                throw new SaeException(
                    ErrorId.InvalidFile,
                    "The map is not a GeoJSON FeatureCollection. Convert it, for example with ogr2ogr or mapshaper."
                );
            foreach (
                JsonElement feature in TypeOf(root) == "Feature"
                    ? [root]
                    : root.GetProperty("features").EnumerateArray().ToArray()
            )
            {
                context.Cancellation.ThrowIfCancellationRequested();
                features.Add(
                    new Feature(
                        Properties(feature),
                        [
                            .. feature.TryGetProperty("geometry", out JsonElement geometry)
                                ? Rings(geometry).Where(ring => ring.Length >= 3)
                                : [],
                        ]
                    )
                );
            }
        }
        catch (JsonException error)
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"The map is not valid JSON at line {error.LineNumber + 1}, position {error.BytePositionInLine + 1}. Export it as GeoJSON again.",
                error
            );
        }
        catch (Exception error)
            when (error
                    is InvalidOperationException
                        or KeyNotFoundException
                        or IndexOutOfRangeException
                        or FormatException
            )
        {
            throw new SaeException(
                ErrorId.InvalidFile,
                $"Feature {features.Count + 1} of the map lacks a part or has a malformed one. Export it as GeoJSON again.",
                error
            );
        }
        int shapeless = features.RemoveAll(feature => feature.Rings.Count == 0);
        if (features.Count == 0)
            throw new SaeException(
                ErrorId.InvalidFile,
                "The map has no polygons. Give -Map the areas' boundaries, not points or lines."
            );
        if (shapeless > 0)
            context.Warn($"{Wording.Count(shapeless, "feature")} of the map without a polygon. They are not drawn.");
        return features;
    }

    private static string? TypeOf(JsonElement element) =>
        element.TryGetProperty("type", out JsonElement type) ? type.ToString() : null;

    /// <summary>The feature's own id counts as a property.</summary>
    private static Dictionary<string, string> Properties(JsonElement feature)
    {
        var properties = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        bool hasMore =
            feature.TryGetProperty("properties", out JsonElement more) && more.ValueKind == JsonValueKind.Object;
        foreach (
            JsonProperty property in feature
                .EnumerateObject()
                .Where(own => own.Name == "id")
                .Concat(hasMore ? more.EnumerateObject().ToArray() : [])
        )
        {
            // Shapefile converters write the code 1001 as 1001.0.
            if (property.Value.ValueKind == JsonValueKind.Number && property.Value.TryGetDecimal(out decimal number))
                properties[property.Name] = number.ToString(
                    "0.############",
                    System.Globalization.CultureInfo.InvariantCulture
                );
            else if (property.Value.ValueKind == JsonValueKind.String)
                properties[property.Name] = property.Value.ToString().Trim();
        }
        return properties;
    }

    private static IEnumerable<(double, double)[]> Rings(JsonElement geometry) =>
        geometry.ValueKind == JsonValueKind.Null
            ? []
            : TypeOf(geometry) switch
            {
                "Polygon" => geometry.GetProperty("coordinates").EnumerateArray().Select(Ring),
                "MultiPolygon" => geometry
                    .GetProperty("coordinates")
                    .EnumerateArray()
                    .SelectMany(polygon => polygon.EnumerateArray().Select(Ring)),
                "GeometryCollection" => geometry.GetProperty("geometries").EnumerateArray().SelectMany(Rings),
                _ => [],
            };

    private static (double, double)[] Ring(JsonElement ring) =>
        [.. ring.EnumerateArray().Select(point => (Coordinate(point[0]), Coordinate(point[1])))];

    private static double Coordinate(JsonElement number) =>
        Math.Abs(number.GetDouble()) < Farthest
            ? number.GetDouble()
            : throw new FormatException("A coordinate is out of range.");
}
