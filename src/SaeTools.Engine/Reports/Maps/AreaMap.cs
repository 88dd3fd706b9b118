using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>A report's map: a shape for each key, tied to the report's areas.</summary>
public sealed partial class AreaMap
{
    /// <summary>
    /// Names repeat, as Washington County does. With fewer than this for each shape, they are the states'.
    /// </summary>
    private const double NamesPerShape = 0.25;

    private readonly MapKey _key;

    internal AreaMap(List<MapLayer> layers, KeyColumns? mapKey, IReadOnlyList<string> areas, RunContext context)
    {
        MapMatch match = MapMatch.Of(layers, mapKey, areas, context);
        _key = match.Key;
        // Features without a key are one more shape, which has no area.
        string[] keys = [.. _key.Values.Select(value => value ?? "")];
        Keys = [.. keys.Distinct()];
        Dictionary<string, int> shapeOf = Keys.Select((key, shape) => (key, shape)).ToDictionary();

        IEnumerable<Piece> PiecesOf(MapFeature feature, int index) =>
            feature.Parts.Select(part => new Piece(shapeOf[keys[index]], match.AreaOf[index] >= 0, Rings(part)));
        Outlines = new Outlines(MapSheet.Of([.. _key.Layer.Features.SelectMany(PiecesOf)]), context);
    }

    /// <summary>For each shape.</summary>
    internal string[] Keys { get; }

    internal Outlines Outlines { get; }

    /// <summary>Whether the shapes are groups of areas.</summary>
    internal bool IsOfGroups { get; private init; }

    public static AreaMap Open(string path, KeyColumns? mapKey, SetCell[] rows, RunContext context)
    {
        string[] areas = [.. RowsToMap(rows).Select(row => row.Area).Distinct()];
        return new AreaMap(MapFile.Read(path, context), mapKey, areas, context)
        {
            IsOfGroups = rows.All(Places.IsGroup),
        };
    }

    internal static AreaMap Open(string path, KeyColumns? mapKey, IReadOnlyList<string> areas, RunContext context) =>
        new(MapFile.Read(path, context), mapKey, areas, context);

    /// <summary>Those of areas, or else those of groups. A region 1 is not the area 1.</summary>
    internal static SetCell[] RowsToMap(SetCell[] rows) =>
        rows.All(Places.IsGroup) ? rows : [.. rows.Where(row => !Places.IsGroup(row))];

    /// <summary>
    /// The areas' values of a property, or by default of one that holds names. Null if there is none.
    /// </summary>
    internal Dictionary<string, string>? Labels(string? property, IReadOnlyList<string> areas)
    {
        string? chosen = property is null
            ? PropertyOfNames()
            : _key.Layer.PropertyNames().FirstOrDefault(name => ColumnNames.Same(name, property));
        if (chosen is null)
            return null;
        Dictionary<string, string> labels = [];
        foreach ((int area, string? label) in _key.AreasOfFeatures(areas).Zip(_key.Layer.Values(chosen)))
        {
            if (area >= 0 && label is not null)
                labels.TryAdd(areas[area], label);
        }
        return labels;
    }

    /// <summary>Null if no two of the areas touch, or if the map is not one of areas.</summary>
    internal NeighborGraph? Neighbors(IReadOnlyList<string> areas, RunContext context)
    {
        if (IsOfGroups)
            return null;
        NeighborGraph graph = Contiguity.Of(
            new MapMatch(_key, _key.AreasOfFeatures(areas)),
            areas.Count,
            context.WithOwnNotices()
        );
        return graph.LinkCount > 0 ? graph : null;
    }

    /// <summary>Null if the key is a name already.</summary>
    private string? PropertyOfNames()
    {
        int Distinct(string property) => _key.Layer.Values(property).Distinct().Count();
        string? best = _key.Layer.PropertyNames().Where(name => NameProperty().IsMatch(name)).MaxBy(Distinct);
        bool isUseful = best is not null && Distinct(best) >= NamesPerShape * Keys.Length;
        return isUseful && !NameProperty().IsMatch(_key.Name) ? best : null;
    }

    private static Coordinate[][] Rings(Polygon part) =>
        [part.Shell.Coordinates, .. part.Holes.Where(hole => !hole.IsEmpty).Select(hole => hole.Coordinates)];

    /// <summary>
    /// As in NAME, NAMELSAD, NAME_2, shapeName, the ONS's LAD23NM, OCHA's ADM2_EN, and nom, nome or nombre.
    /// </summary>
    [GeneratedRegex(
        @"name|\dnm$|^adm\d_(en|fr|es|pt)$|^(nom|nome|nombre|naam|navn|gen|label)(_|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NameProperty();
}
