using SaeTools.Engine.Geometry;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>How rows depend on each other, beyond the table's periods and the formula's groups.</summary>
public sealed record DependenceOptions
{
    public NeighborSource? Neighbors { get; init; }

    public SpatialModel Spatial { get; init; }

    /// <summary>An area's sampling errors have this correlation to the power of their gap in periods.</summary>
    public double SamplingAutocorrelation { get; init; }

    /// <summary>Null for a table of independent areas.</summary>
    internal Dependence? Over(AreaTable table, RunContext context)
    {
        if (table is { Periods: null, Subgroups: null } && Neighbors is null)
            return null;
        if (table.Periods is { } periods)
            context.Note($"The table has {periods.Count} periods, and a gap is counted in steps of {periods.Unit}.");
        Dependence withinAreas = table switch
        {
            { Subgroups: { } cells } => Dependence.OfCells(table.AreaOf, cells.Of, table.Periods?.Step),
            { Periods.Step: { } steps } => new Dependence(new AreaBlocks(table.AreaOf, steps)) { HasPeriods = true },
            _ => Dependence.Independent(table.RowCount),
        };
        Dependence dependence = withinAreas with { SamplingAutocorrelation = SamplingAutocorrelation };
        if (Neighbors is null)
            return dependence;

        string[] areas = table.DistinctAreas;
        NeighborGraph graph = Neighbors.Over(areas, context);
        context.WarnAreas(
            [.. areas.Where((_, area) => graph.Neighbors(area).IsEmpty)],
            "without a neighbour among the table's areas",
            "An island's spatial effect is independent of all others. To link it, add pairs to Get-AreaNeighbor's."
        );
        NoteParts(graph, context);
        return dependence.WithNeighbors(graph, Spatial, context);
    }

    private void NoteParts(NeighborGraph graph, RunContext context)
    {
        List<int[]> parts = SpatialEffects.Parts(graph);
        if (parts.Count == 1)
            return;
        string levels = Spatial == SpatialModel.BYM ? " Each of the others has a level of its own." : "";
        context.Note(
            $"The map has {parts.Count} connected parts, "
                + $"of which the largest holds {Wording.Count(parts.Max(part => part.Length), "area")}.{levels}"
        );
    }
}
