using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>Which feature of a map is which area, and the choice of the key that says so.</summary>
/// <param name="AreaOf">For each feature of the key's layer, the index of its area, or -1.</param>
internal sealed record MapMatch(MapKey Key, int[] AreaOf)
{
    private const int NamesShown = 15;

    /// <summary>Names that publishers give to their codes, the likeliest last.</summary>
    private static readonly string[] KeyNames = ["id", "code", "NUTS_ID", "FIPS", "GEOID10", "GEOID20", "GEOID"];

    private int MatchedAreas { get; } = AreaOf.Where(area => area >= 0).Distinct().Count();

    private int MatchedFeatures { get; } = AreaOf.Count(area => area >= 0);

    /// <summary>An id that may be a row number gives way to a code that matches at least half as many areas.</summary>
    private double Merit => Key.MayBeRowNumber ? MatchedAreas / 2.0 : MatchedAreas;

    /// <summary>By the named property, or else by the one that matches the most areas.</summary>
    public static MapMatch Of(
        List<MapLayer> layers,
        KeyColumns? mapKey,
        IReadOnlyList<string> areas,
        RunContext context
    )
    {
        MapMatch[] matches =
        [
            .. Candidates(layers, mapKey, context)
                .Select(key => new MapMatch(key, key.AreasOfFeatures(areas)))
                .Where(match => match.MatchedAreas > 0),
        ];
        MapMatch[] ranked =
        [
            .. matches
                .Where(match => mapKey is not null || !match.Key.IsRowNumber)
                .OrderByDescending(match => mapKey is null ? match.Merit : match.MatchedAreas)
                .ThenBy(match => match.Key.MayBeRowNumber && mapKey is null)
                .ThenBy(match => match.MatchedFeatures),
        ];
        if (ranked is not [MapMatch best, ..])
            throw NoMatch(layers, areas, matches.FirstOrDefault()?.Key);

        Announce(best.Key, layers, context);
        if (mapKey is null)
            best.WarnOfDoubts(ranked, areas, context);
        return best;
    }

    /// <summary>
    /// Without a table, the areas are the key's values: in the largest layer, those that tell its features apart.
    /// </summary>
    public static MapKey KeyOf(List<MapLayer> layers, KeyColumns? mapKey, RunContext context)
    {
        MapLayer largest = layers.MaxBy(layer => layer.Features.Count)!;
        bool IsFit(MapKey key) => !key.IsRowNumber && key.Keys().Length == largest.Features.Count;

        MapKey? best = Candidates(layers, mapKey, context)
            .Where(key => mapKey is not null || IsFit(key))
            .OrderByDescending(key => key.Values.Length)
            .ThenBy(key => mapKey is null && key.HoldsMeasurements)
            .ThenBy(key => mapKey is null && key.MayBeCounts)
            .ThenBy(key => key.MayBeRowNumber && mapKey is null)
            .ThenByDescending(key => Array.FindIndex(KeyNames, name => ColumnNames.Same(name, key.Name)))
            .FirstOrDefault();
        if (best is null && mapKey is not null)
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"No one layer of the map has all of {mapKey}. Correct -MapKey."
            );
        best ??= DistinctPair(largest, context) ?? Numbered(largest, layers, context);
        Announce(best, layers, context);
        if (mapKey is null && best.HoldsMeasurements)
            context.Warn(
                $"Only {Wording.Quote(best.Name)} tells the map's features apart, and it seems to hold measurements. "
                    + $"Name the areas' key, or its parts, with -MapKey; {Offer(layers)}."
            );
        return best;
    }

    /// <summary>Two properties that tell the features apart together, as states and their districts do.</summary>
    private static MapKey? DistinctPair(MapLayer layer, RunContext context)
    {
        const int Paired = 12;
        string[] names = [.. layer.PropertyNames().Where(name => !new MapKey(layer, name).IsRowNumber).Take(Paired)];
        MapKey? pair = names
            .SelectMany((second, i) => names.Take(i).Select(first => MapKey.Joined(layer, [first, second]).First()))
            .FirstOrDefault(key => key.Keys().Length == layer.Features.Count);
        if (pair is not null)
            context.Warn(
                $"No one property tells the map's features apart, so the areas are named by two: {pair.Name}. "
                    + "Confirm them, or choose the key, with -MapKey."
            );
        return pair;
    }

    private static MapKey Numbered(MapLayer layer, List<MapLayer> layers, RunContext context)
    {
        context.Warn(
            "No property of the map tells its features apart, so they are numbered from 1 in the file's order. These "
                + $"are not the areas' codes: name those with -MapKey; {Offer(layers)}."
        );
        return new MapKey(layer, "(position)", [.. Enumerable.Range(1, layer.Features.Count).Select(n => $"{n}")]);
    }

    /// <summary>All properties, or those of the given name, its exact spelling first.</summary>
    private static IEnumerable<MapKey> Candidates(List<MapLayer> layers, KeyColumns? mapKey, RunContext context)
    {
        string[] all = [.. layers.SelectMany(layer => layer.PropertyNames())];
        if (mapKey?.Names.FirstOrDefault(name => !all.Contains(name, StringComparer.OrdinalIgnoreCase)) is { } lacking)
            throw NoProperty(lacking, layers);
        return mapKey is { Names.Count: > 1 } ? Joined(layers, mapKey) : Single(layers, mapKey?.Names[0], context);
    }

    private static IEnumerable<MapKey> Single(List<MapLayer> layers, string? wanted, RunContext context)
    {
        (MapLayer Layer, string Name)[] properties =
        [
            .. layers
                .SelectMany(layer => layer.PropertyNames().Select(name => (Layer: layer, Name: name)))
                .Where(property => wanted is null || ColumnNames.Same(property.Name, wanted))
                .OrderByDescending(property => property.Name == wanted),
        ];
        for (int i = 0; i < properties.Length; i++)
        {
            context.Report("Choosing the map's key", (double)i / properties.Length);
            yield return new MapKey(properties[i].Layer, properties[i].Name);
        }
    }

    private static IEnumerable<MapKey> Joined(List<MapLayer> layers, KeyColumns mapKey) =>
        layers.SelectMany(layer =>
        {
            string[] own = layer.PropertyNames();
            string? Spelled(string name) =>
                own.Contains(name) ? name : Array.Find(own, other => ColumnNames.Same(other, name));
            string[] names = [.. mapKey.Names.Select(Spelled).OfType<string>()];
            return names.Length == mapKey.Names.Count ? MapKey.Joined(layer, names) : [];
        });

    private static SaeException NoProperty(string name, List<MapLayer> layers) =>
        new(
            ErrorId.ColumnNotFound,
            $"The map's features have no property {Wording.Quote(name)}. Correct -MapKey; {Offer(layers)}."
        );

    private static void Announce(MapKey key, List<MapLayer> layers, RunContext context)
    {
        string layer = layers.Count > 1 ? $" of layer {Wording.Quote(key.Layer.Name)}" : "";
        context.Note($"Map key: property {Wording.Quote(key.Name)}{layer}.");
        if (key.Layer.Shapeless > 0)
            context.Warn(
                $"{Wording.Count(key.Layer.Shapeless, "feature")} of the map without a polygon. They are left out."
            );
    }

    private void WarnOfDoubts(MapMatch[] ranked, IReadOnlyList<string> areas, RunContext context)
    {
        // Two spellings of one code, such as 01001 and 0500000US01001, leave nothing to choose.
        MapMatch? rival = ranked.FirstOrDefault(other =>
            other.MatchedAreas >= MatchedAreas && !other.AreaOf.SequenceEqual(AreaOf)
        );
        if (rival is not null)
        {
            context.Warn(
                $"The map's properties {Describe(rival)} and {rival.Describe(this)} both match the areas, but to "
                    + "different features. The first is used. Choose with -MapKey."
            );
        }
        else if (Key.MayBeRowNumber)
        {
            context.Warn(
                $"The areas are matched to the map's {Wording.Quote(Key.Name)}, which counts its features in order. "
                    + $"If these are the areas' codes and not row numbers, say so with -MapKey {Key.Name}."
            );
        }
        IEnumerable<IGrouping<int, int>> featuresByArea = AreaOf.Where(area => area >= 0).GroupBy(area => area);
        context.WarnAreas(
            [.. featuresByArea.Where(features => features.Count() > 1).Select(features => areas[features.Key])],
            $"with several features in the map's {Wording.Quote(Key.Name)}",
            "Each is taken as one area in several parts. Confirm the key, or choose another, with -MapKey."
        );
    }

    private string Describe(MapMatch other) =>
        Wording.Quote(Key.Name) + (Key.Layer == other.Key.Layer ? "" : $" of layer {Wording.Quote(Key.Layer.Name)}");

    private static SaeException NoMatch(List<MapLayer> layers, IReadOnlyList<string> areas, MapKey? rowNumbers) =>
        new(
            ErrorId.InvalidArgument,
            $"No feature of the map matches an area such as {Wording.Quote(areas[0])}"
                + (rowNumbers is null ? "" : $", except by its row number, {Wording.Quote(rowNumbers.Name)}")
                + $". Name the property that holds the areas' keys, or their parts, with -MapKey; {Offer(layers)}."
        );

    private static string Offer(List<MapLayer> layers)
    {
        string[] names = [.. layers.SelectMany(layer => layer.PropertyNames()).Distinct()];
        return $"the map has {(names.Length == 0 ? "none" : Wording.FirstFew(names, NamesShown))}";
    }
}
