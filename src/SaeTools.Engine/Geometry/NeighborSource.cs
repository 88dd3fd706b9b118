using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// What -Neighbor names: a map, a neighbour file or records. Nothing is read until the areas are known.
/// </summary>
public sealed class NeighborSource
{
    private readonly Table? _records;

    private NeighborSource(Table? records) => _records = records;

    /// <summary>Null for records.</summary>
    public string? Path { get; private init; }

    public KeyColumns? MapKey { get; private init; }

    /// <summary>Null unless it was made from one.</summary>
    internal NeighborGraph? Graph { get; private init; }

    /// <summary>The widest gap between neighbours, in a map's units; null to close only slivers.</summary>
    public double? Snap { get; private init; }

    public static NeighborSource OfFile(string path, KeyColumns? mapKey = null, double? snap = null) =>
        snap is null or (>= 0 and <= Limits.Magnitude)
            ? new(records: null)
            {
                Path = path,
                MapKey = mapKey,
                Snap = snap,
            }
            : throw new SaeException(ErrorId.InvalidArgument, "-Snap is a distance of 0 or more, in the map's units.");

    public static NeighborSource OfRecords(Table records) => new(records);

    /// <summary>All the areas that a map or a neighbour file has, and their graph.</summary>
    public static (string[] Areas, NeighborGraph Graph) Whole(
        string path,
        KeyColumns? mapKey,
        RunContext context,
        double? snap = null
    )
    {
        NeighborSource source = OfFile(path, mapKey, snap);
        (string[] areas, NeighborGraph graph) = MapFile.Opening(
            path,
            bytes => source.WholeFile(bytes, context),
            context
        );
        context.WarnAreas(
            [.. areas.Where((_, area) => graph.Neighbors(area).IsEmpty)],
            "without a neighbour",
            "An island has no row."
        );
        return (areas, graph);
    }

    /// <summary>The graph that an earlier fit to the same areas used.</summary>
    internal static NeighborSource OfGraph(NeighborGraph graph) => new(records: null) { Graph = graph };

    /// <summary>The graph whose node i is areas[i]. Areas that the source lacks are islands, with a warning.</summary>
    /// <param name="areas">Distinct keys.</param>
    public NeighborGraph Over(IReadOnlyList<string> areas, RunContext context)
    {
        if (Graph is not null)
            return areas.Count == Graph.AreaCount ? Graph : throw new ArgumentException("The graph is of other areas.");
        NeighborGraph graph = _records is null
            ? MapFile.Opening(Path!, bytes => InFile(bytes, areas, context), context)
            : Over(NeighborTable.Read(_records, context), areas, context);
        return graph.LinkCount > 0
            ? graph
            : throw new SaeException(
                ErrorId.InvalidArgument,
                "No two of the areas are neighbours. Check that -Neighbor is for these areas, and that a map's "
                    + "polygons touch; -Snap closes gaps between them."
            );
    }

    private NeighborGraph Over(NeighborList list, IReadOnlyList<string> areas, RunContext context)
    {
        if (MapKey is null)
            RecordNumbers.Guard(list, areas, isFile: Path is not null, context);
        return list.Over(areas, context);
    }

    private NeighborGraph InFile(byte[] bytes, IReadOnlyList<string> areas, RunContext context)
    {
        if (!MapFile.IsMap(bytes, context))
            return Over(ListIn(bytes, context), areas, context);
        MapMatch match = MapMatch.Of(MapFile.Read(bytes, Path!, context), MapKey, areas, context);
        context.WarnAreas(
            [.. Enumerable.Range(0, areas.Count).Except(match.AreaOf).Select(area => areas[area])],
            "not on the map",
            "They have no neighbours."
        );
        return Contiguity.Of(match, areas.Count, context, Snap);
    }

    private (string[], NeighborGraph) WholeFile(byte[] bytes, RunContext context)
    {
        if (!MapFile.IsMap(bytes, context))
        {
            NeighborList list = ListIn(bytes, context);
            string[] listed = list.Keys();
            return (listed, list.Over(listed, context));
        }
        MapKey key = MapMatch.KeyOf(MapFile.Read(bytes, Path!, context), MapKey, context);
        int keyless = key.Values.Count(value => value is null);
        if (keyless > 0)
            context.Warn($"{Wording.Count(keyless, "feature")} without {Wording.Quote(key.Name)}. They are left out.");
        string[] areas = key.Keys();
        return (areas, Contiguity.Of(new MapMatch(key, key.AreasOfFeatures(areas)), areas.Length, context, Snap));
    }

    private NeighborList ListIn(byte[] bytes, RunContext context)
    {
        if (Snap is null && (MapKey is null || ColumnNames.Same($"{MapKey}", JsonMap.Id)))
            return NeighborFile.Read(bytes, context);
        string option = Snap is null ? "-MapKey names a property of a map" : "-Snap closes the gaps of a map";
        throw new SaeException(
            ErrorId.InvalidArgument,
            $"{option}, but this file is none. For a list of neighbours, leave it out."
        );
    }
}
