using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Geometry;

/// <summary>One shape of a map, and what the map says about it.</summary>
/// <param name="Properties">As trimmed text, under names whose case counts. Empty ones are left out.</param>
/// <param name="Parts">None for a point, a line or a feature without a geometry.</param>
internal sealed record MapFeature(Dictionary<string, string> Properties, Polygon[] Parts);

/// <summary>One set of features. A TopoJSON file or a zip may hold several, such as counties and states.</summary>
internal sealed record MapLayer(string Name, IReadOnlyList<MapFeature> Features)
{
    /// <summary>How many features were left out for having no polygon.</summary>
    public int Shapeless { get; init; }

    public string[] PropertyNames() =>
        [.. Features.SelectMany(feature => feature.Properties.Keys).Distinct().Take(Limits.Columns)];

    /// <summary>For each feature; null where it has none.</summary>
    public string?[] Values(string property) =>
        [.. Features.Select(feature => feature.Properties.GetValueOrDefault(property))];
}
