using System.Globalization;
using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Geometry;

/// <summary>Reads a GeoPackage: an SQLite database with a table for each layer.</summary>
internal static class GeoPackageMap
{
    public static List<MapLayer> Read(byte[] bytes, RunContext context)
    {
        Dictionary<string, Lazy<SqliteTable>> tables = SqliteTable.All(new SqliteFile(bytes));
        if (!tables.TryGetValue("gpkg_geometry_columns", out Lazy<SqliteTable>? register))
            throw new SaeException(
                ErrorId.InvalidFile,
                "The file is an SQLite database, but no GeoPackage with shapes. Export the map as a GeoPackage or as "
                    + "GeoJSON, or a list of neighbours as CSV."
            );
        List<MapLayer> layers = [];
        long bytesRead = 0;
        foreach (Dictionary<string, object> entry in register.Value.Rows())
        {
            string name = $"{entry.GetValueOrDefault("table_name")}";
            bool isFlat =
                $"{entry.GetValueOrDefault("geometry_type_name")}".ToUpperInvariant()
                is "POINT"
                    or "MULTIPOINT"
                    or "LINESTRING"
                    or "MULTILINESTRING";
            if (isFlat || !tables.Remove(name, out Lazy<SqliteTable>? table))
                continue;
            List<MapFeature> features = [];
            foreach (Dictionary<string, object> row in table.Value.Rows())
            {
                // Rows that overlap could unfold a small file without end.
                bytesRead += row.Values.Sum(value =>
                    (long)((value as byte[])?.Length ?? (value as string)?.Length ?? 1)
                );
                if (bytesRead > 2L * bytes.Length)
                    throw SqliteFile.Damaged("its rows hold more than the file does");
                context.Report(MapFile.Activity, (double)bytesRead / bytes.Length);
                object? shape = row.GetValueOrDefault($"{entry.GetValueOrDefault("column_name")}");
                features.Add(new MapFeature(Properties(row), Parts(shape, features.Count + 1, name)));
            }
            layers.Add(new MapLayer(name, features));
        }
        return layers;
    }

    private static Polygon[] Parts(object? shape, int feature, string layer)
    {
        try
        {
            return shape is byte[] bytes ? new WellKnownBinary(bytes).Polygons() : [];
        }
        catch (FormatException error)
        {
            throw SqliteFile.Damaged($"in the shape of feature {feature} of {Wording.Quote(layer)}, {error.Message}");
        }
    }

    private static Dictionary<string, string> Properties(Dictionary<string, object> row)
    {
        Dictionary<string, string> properties = [];
        foreach ((string name, object value) in row)
        {
            string? text = value switch
            {
                string words => words.Trim(),
                long whole => whole.ToString(CultureInfo.InvariantCulture),
                double number => MapText.OfNumber(number),
                _ => null,
            };
            if (!string.IsNullOrEmpty(text))
                properties[name] = text;
        }
        return properties;
    }
}
