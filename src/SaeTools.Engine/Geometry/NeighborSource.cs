using SaeTools.Engine.Files;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>What -Neighbor names: a map, a neighbour file or records. Nothing is read until the areas are known.</summary>
public sealed class NeighborSource
{
    private readonly Func<IReadOnlyList<string>, RunContext, NeighborGraph> _over;

    private NeighborSource(Func<IReadOnlyList<string>, RunContext, NeighborGraph> over) => _over = over;

    /// <summary>Null for records.</summary>
    public string? Path { get; private init; }

    public string? MapKey { get; private init; }

    public static NeighborSource OfFile(string path, string? mapKey = null) =>
        new(
            (areas, context) =>
                NeighborFile.Read(FileBytes.Read(path, Limits.MapBytes, context), context).Over(areas, context)
        )
        {
            Path = path,
            MapKey = mapKey,
        };

    public static NeighborSource OfRecords(Table records) =>
        new((areas, context) => NeighborTable.Read(records, context).Over(areas, context));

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
}
