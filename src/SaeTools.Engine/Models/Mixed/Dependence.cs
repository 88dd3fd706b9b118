using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// What ties a table's rows together, whatever the formula: their periods, their cells and their areas' neighbours.
/// </summary>
internal sealed record Dependence(AreaBlocks Blocks)
{
    public bool HasPeriods { get; init; }

    /// <summary>Each row's area, counted from 0.</summary>
    public int[] AreaOfRow { get; private init; } = Blocks.AreaOfRow;

    /// <summary>With cells, the effects that an area's cells share: a lasting one, and one for each period.</summary>
    public IReadOnlyList<SharedEffect> AreaEffects { get; private init; } = [];

    public bool HasCells => AreaEffects.Count > 0;

    /// <summary>An area's sampling errors have this correlation to the power of their gap.</summary>
    public double SamplingAutocorrelation { get; init; }

    public SharedEffect? Spatial { get; private init; }

    public NeighborGraph? Graph { get; private init; }

    /// <summary>With neighbours, each row's connected part of the graph.</summary>
    public int[] PartOfRow { get; private init; } = [];

    /// <summary>Each row is an area of its own.</summary>
    public static Dependence Independent(int rows) =>
        new(new AreaBlocks([.. Enumerable.Range(0, rows)], new int[rows]));

    /// <summary>
    /// Each cell of an area is a block, with the effects that an area has in a table without cells. The work then grows
    /// in step with the cells, where one block for them all would grow with their cube.
    /// </summary>
    /// <param name="steps">Each row's period; null without periods.</param>
    public static Dependence OfCells(int[] areaOfRow, int[] cellOfRow, int[]? steps)
    {
        SharedEffect lasting = SharedEffect.OfGroup("area", areaOfRow) with { VarianceTerm = "(Variance)" };
        return new Dependence(new AreaBlocks(Crossed(areaOfRow, cellOfRow), steps ?? new int[areaOfRow.Length]))
        {
            HasPeriods = steps is not null,
            AreaOfRow = areaOfRow,
            AreaEffects = steps is null
                ? [lasting]
                : [lasting, SharedEffect.OfGroup("area:period", Crossed(areaOfRow, steps))],
        };
    }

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
            Spatial = SpatialEffects.Of(model, graph, AreaOfRow, context),
            PartOfRow = Array.ConvertAll(AreaOfRow, area => partOfArea[area]),
        };
    }

    /// <summary>Numbers the distinct pairs from 0.</summary>
    private static int[] Crossed(int[] first, int[] second)
    {
        Dictionary<(int, int), int> numbers = [];
        foreach ((int, int) pair in first.Zip(second))
            numbers.TryAdd(pair, numbers.Count);
        return [.. first.Zip(second, (a, b) => numbers[(a, b)])];
    }
}
