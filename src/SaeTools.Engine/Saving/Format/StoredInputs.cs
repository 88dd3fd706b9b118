using SaeTools.Engine.Geometry;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Saving;

internal sealed record StoredTable(int Rows, bool IsOrdered, IReadOnlyList<Column> Columns)
{
    public static StoredTable Of(Table table) => new(table.RowCount, table.IsOrdered, table.Columns);

    public Table ToTable()
    {
        if (Rows > Limits.Rows)
            throw Limits.Exceeded("A table of the fit", Limits.Rows, "rows", "Fit a smaller one.");
        if ((long)Rows * Columns.Count > Limits.Cells)
            throw Limits.Exceeded("A table of the fit", Limits.Cells, "cells", "Fit one with fewer columns.");
        return Rows >= 0 && Columns.All(column => column.Count == Rows)
            ? new Table(Columns, Rows) { IsOrdered = IsOrdered }
            : throw new InvalidDataException("a table's columns differ in length");
    }
}

/// <summary>Each link between two areas, both ways. Areas are counted from 0, in order of first appearance.</summary>
internal sealed record StoredGraph(int Areas, int[] From, int[] To, double[] Weights)
{
    public static StoredGraph Of(NeighborSource source)
    {
        NeighborGraph graph = source.Graph ?? throw new NotSupportedException("its neighbours were not kept");
        List<int> from = [];
        List<int> to = [];
        List<double> weights = [];
        for (int area = 0; area < graph.AreaCount; area++)
        {
            from.AddRange(Enumerable.Repeat(area, graph.Neighbors(area).Length));
            to.AddRange(graph.Neighbors(area));
            weights.AddRange(graph.Weights(area));
        }
        return new StoredGraph(graph.AreaCount, [.. from], [.. to], [.. weights]);
    }

    public NeighborSource ToSource()
    {
        bool IsArea(int area) => area >= 0 && area < Areas;
        if (Areas > Limits.Rows || !From.All(IsArea) || !To.All(IsArea) || !Weights.All(weight => weight > 0))
            throw new InvalidDataException("a link between neighbours is impossible");
        IEnumerable<NeighborPair> links = From.Select((area, link) => new NeighborPair(area, To[link], Weights[link]));
        return NeighborSource.OfGraph(new NeighborGraph(Areas, links));
    }
}

internal sealed record StoredReplicates(
    IReadOnlyList<string> Columns,
    ReplicateMethod Method,
    double? FayFactor,
    IReadOnlyList<double>? Scales
)
{
    public static StoredReplicates Of(ReplicateDesign design) =>
        new(design.Given.Patterns, design.Method, design.Given.FayFactor, design.Given.Scales);

    public ReplicateDesign ToDesign() => ReplicateDesign.Of(Columns, Method, FayFactor, ColumnNames.Same, Scales)!;
}
