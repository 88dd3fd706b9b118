using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// What ties a table's rows together, whatever the formula: their periods and their areas' neighbours.
/// </summary>
internal sealed record Dependence(AreaBlocks Blocks)
{
    public bool HasPeriods { get; init; }

    /// <summary>An area's sampling errors have this correlation to the power of their gap.</summary>
    public double SamplingAutocorrelation { get; init; }

    public SharedEffect? Spatial { get; private init; }

    public NeighborGraph? Graph { get; private init; }

    /// <summary>With neighbours, each row's connected part of the graph.</summary>
    public int[] PartOfRow { get; private init; } = [];

    /// <summary>Each row is an area of its own.</summary>
    public static Dependence Independent(int rows) =>
        new(new AreaBlocks([.. Enumerable.Range(0, rows)], new int[rows]));

    public Dependence WithNeighbors(NeighborGraph graph, SpatialModel model, RunContext context)
    {
        int[] partOfArea = new int[graph.AreaCount];
        List<int[]> parts = SpatialEffects.Parts(graph);
        for (int part = 0; part < parts.Count; part++)
        {
            foreach (int area in parts[part])
                partOfArea[area] = part;
        }
        return this with
        {
            Graph = graph,
            Spatial = SpatialEffects.Of(model, graph, Blocks.AreaOfRow, context),
            PartOfRow = Array.ConvertAll(Blocks.AreaOfRow, area => partOfArea[area]),
        };
    }
}
