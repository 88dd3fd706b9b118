using System.Globalization;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>One property of one layer, as a candidate for the key that ties features to areas.</summary>
internal sealed class MapKey(MapLayer layer, string name)
{
    /// <summary>What ArcGIS, QGIS, GDAL and CARTO call the row numbers that they add.</summary>
    private static readonly string[] CounterNames =
    [
        "OBJECTID",
        "OBJECTID_1",
        "OID",
        "OID_",
        "FID",
        "FID_1",
        "OGC_FID",
        "GID",
        "cartodb_id",
    ];

    public MapLayer Layer { get; } = layer;

    public string Name { get; } = name;

    /// <summary>For each feature; null where it has none.</summary>
    public string?[] Values { get; } = layer.Values(name);

    public bool IsId => Name == JsonMap.OwnId || ColumnNames.Same(Name, JsonMap.Id);

    /// <summary>
    /// Row numbers that a program added: so named, or an id that counts from 0, as GeoPandas writes it.
    /// </summary>
    public bool IsRowNumber =>
        CounterNames.Contains(Name, StringComparer.OrdinalIgnoreCase)
            ? Values.All(value => value?.All(char.IsAsciiDigit) == true)
            : IsId && CountsFrom(0);

    /// <summary>
    /// An id of 1, 2, 3 in the file's order, which may be the areas' codes or only their row numbers.
    /// </summary>
    public bool MayBeRowNumber => IsId && CountsFrom(1);

    /// <summary>The distinct values, in order of first appearance.</summary>
    public string[] Keys() => [.. Values.OfType<string>().Distinct()];

    /// <summary>For each feature, the index of its area, or -1.</summary>
    public int[] AreasOfFeatures(IReadOnlyList<string> areas) =>
        KeyMatcher.MatchEach([.. Values.Select(value => value ?? "")], areas);

    private bool CountsFrom(int first) =>
        Values.SequenceEqual(
            Enumerable.Range(first, Values.Length).Select(n => n.ToString(CultureInfo.InvariantCulture))
        );
}
