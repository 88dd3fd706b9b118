using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// What -Neighbor names: a map, a neighbour file or records. Nothing is read until the areas are known.
/// </summary>
public sealed class NeighborSource
{
    private readonly Func<IReadOnlyList<string>, RunContext, NeighborGraph> _over;

    private NeighborSource(Func<IReadOnlyList<string>, RunContext, NeighborGraph> over) => _over = over;

    /// <summary>Null for records.</summary>
    public string? Path { get; private init; }

    public string? MapKey { get; private init; }

    /// <summary>Null unless it was made from one.</summary>
    internal NeighborGraph? Graph { get; private init; }

    public static NeighborSource OfFile(string path, string? mapKey = null) =>
        new((areas, context) => MapFile.Opening(path, bytes => InFile(bytes, path, mapKey, areas, context), context))
        {
            Path = path,
            MapKey = mapKey,
        };

    public static NeighborSource OfRecords(Table records) =>
        new((areas, context) => NeighborTable.Read(records, context).Over(areas, context));

    /// <summary>All the areas that a map or a neighbour file has, and their graph.</summary>
    public static (string[] Areas, NeighborGraph Graph) Whole(string path, string? mapKey, RunContext context)
    {
        (string[] areas, NeighborGraph graph) = MapFile.Opening(
            path,
            bytes => WholeFile(bytes, path, mapKey, context),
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
    internal static NeighborSource OfGraph(NeighborGraph graph) =>
        new(
            (areas, _) =>
                areas.Count == graph.AreaCount ? graph : throw new ArgumentException("The graph is of other areas.")
        )
        {
            Graph = graph,
        };

    /// <summary>The graph whose node i is areas[i]. Areas that the source lacks are islands, with a warning.</summary>
    /// <param name="areas">Distinct keys.</param>
    public NeighborGraph Over(IReadOnlyList<string> areas, RunContext context)
    {
        NeighborGraph graph = _over(areas, context);
        return graph.LinkCount > 0
            ? graph
            : throw new SaeException(
                ErrorId.InvalidArgument,
                "No two of the areas are neighbours. Check that -Neighbor is for these areas, and that a map's "
                    + "polygons touch."
            );
    }

    private static NeighborGraph InFile(
        byte[] bytes,
        string path,
        string? mapKey,
        IReadOnlyList<string> areas,
        RunContext context
    )
    {
        if (!MapFile.IsMap(bytes, context))
            return ListIn(bytes, mapKey, context).Over(areas, context);
        MapMatch match = MapMatch.Of(MapFile.Read(bytes, path, context), mapKey, areas, context);
        context.WarnAreas(
            [.. Enumerable.Range(0, areas.Count).Except(match.AreaOf).Select(area => areas[area])],
            "not on the map",
            "They have no neighbours."
        );
        return Contiguity.Of(match, areas.Count, context);
    }

    private static (string[], NeighborGraph) WholeFile(byte[] bytes, string path, string? mapKey, RunContext context)
    {
        if (!MapFile.IsMap(bytes, context))
        {
            NeighborList list = ListIn(bytes, mapKey, context);
            string[] listed = list.Keys();
            return (listed, list.Over(listed, context));
        }
        MapKey key = MapMatch.KeyOf(MapFile.Read(bytes, path, context), mapKey, context);
        int keyless = key.Values.Count(value => value is null);
        if (keyless > 0)
            context.Warn($"{Wording.Count(keyless, "feature")} without {Wording.Quote(key.Name)}. They are left out.");
        string[] areas = key.Keys();
        return (areas, Contiguity.Of(new MapMatch(key, key.AreasOfFeatures(areas)), areas.Length, context));
    }

    private static NeighborList ListIn(byte[] bytes, string? mapKey, RunContext context) =>
        mapKey is null
            ? NeighborFile.Read(bytes, context)
            : throw new SaeException(
                ErrorId.InvalidArgument,
                "-MapKey names a property of a map, but this file is none. For a list of neighbours, leave it out."
            );
}
