using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>Pairs of neighbours by their keys, as a file or records give them.</summary>
internal sealed class NeighborList
{
    private readonly List<Entry> _entries = [];

    /// <summary>Whether its source names no key of the areas, or names a row number as one.</summary>
    public bool MayBeRecordNumbers { get; init; }

    /// <param name="neighbor">Null for an area that is listed without one.</param>
    /// <param name="weight">
    /// 0 for a pair that is not one of neighbours, as in a matrix written out cell by cell.
    /// </param>
    public void Add(string area, string? neighbor, double weight = 1) =>
        _entries.Add(new Entry(area, neighbor, weight));

    /// <summary>The keys of the first column, then those that only the second has.</summary>
    public string[] Keys() =>
        [.. _entries.Select(entry => entry.Area).Union(_entries.Select(entry => entry.Neighbor).OfType<string>())];

    /// <summary>The graph among the given areas. Pairs with any other area are left out.</summary>
    public NeighborGraph Over(IReadOnlyList<string> areas, RunContext context)
    {
        // Each column is matched by itself, since one may hold 01001 as text and the other 1001 as a number.
        Dictionary<string, int> first = Partners(_entries.Select(entry => entry.Area), areas);
        Dictionary<string, int> second = Partners(_entries.Select(entry => entry.Neighbor).OfType<string>(), areas);
        HashSet<int> listed = [.. first.Values, .. second.Values];
        if (listed.Count == 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"No key of the neighbour list ({Wording.FirstFew(Keys(), 3)}) matches an area "
                    + $"({Wording.FirstFew(areas, 3)}). Give both the same keys; -Area names the table's."
            );
        }
        context.WarnAreas(
            [.. areas.Where((_, area) => !listed.Contains(area))],
            "not in the neighbour list",
            "They have no neighbours."
        );

        Dictionary<(int Area, int Neighbor), double> weights = [];
        foreach ((string areaKey, string? neighborKey, double weight) in _entries)
        {
            if (neighborKey is null || weight == 0)
                continue;
            if (!first.TryGetValue(areaKey, out int area) || !second.TryGetValue(neighborKey, out int neighbor))
                continue;
            if (area != neighbor && !weights.TryAdd((area, neighbor), weight) && weights[(area, neighbor)] != weight)
            {
                throw new SaeException(
                    ErrorId.DuplicateArea,
                    $"The neighbour list gives {Wording.Quote(areaKey)} and {Wording.Quote(neighborKey)} two different "
                        + "weights. Keep one row for the pair."
                );
            }
        }
        WarnOfOneWayPairs(weights, areas, context);
        return new NeighborGraph(
            areas.Count,
            weights.Select(link => new NeighborPair(link.Key.Area, link.Key.Neighbor, link.Value))
        );
    }

    private static Dictionary<string, int> Partners(IEnumerable<string> column, IReadOnlyList<string> areas)
    {
        string[] keys = [.. column.Distinct()];
        IEnumerable<(string Key, int Area)> Matches(string[] some) =>
            some.Zip(KeyMatcher.Match(some, areas)).Where(match => match.Second >= 0);
        Dictionary<string, int> partners = Matches(keys).ToDictionary();

        // An area has many rows here, and may be spelled in another way in some of them.
        foreach ((string key, int area) in Matches([.. keys.Except(partners.Keys)]))
            partners[key] = area;
        return partners;
    }

    /// <summary>
    /// A list has each pair once or each pair twice. A mixture, as of nearest neighbours, is changed here.
    /// </summary>
    private static void WarnOfOneWayPairs(
        Dictionary<(int Area, int Neighbor), double> weights,
        IReadOnlyList<string> areas,
        RunContext context
    )
    {
        (int Area, int Neighbor)[] oneWay =
        [
            .. weights.Keys.Where(link => !weights.ContainsKey((link.Neighbor, link.Area))),
        ];
        if (oneWay.Length == 0 || oneWay.Length == weights.Count)
            return;
        context.Warn(
            $"The neighbour list has {Wording.Count(oneWay.Length, "pair")} one way only, such as "
                + $"{Wording.Quote(areas[oneWay[0].Area])} to {Wording.Quote(areas[oneWay[0].Neighbor])}. "
                + "They count both ways, with the same weight."
        );
    }

    private readonly record struct Entry(string Area, string? Neighbor, double Weight);
}
