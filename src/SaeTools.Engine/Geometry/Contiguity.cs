using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace SaeTools.Engine.Geometry;

/// <summary>Finds the areas whose polygons have a point in common: a corner is enough, and so is an overlap.</summary>
internal static class Contiguity
{
    /// <summary>
    /// A gap below this share of the largest coordinate is round-off, as where a corner lies on another's slanting
    /// edge. It is about a centimetre on the Earth, in degrees or in metres.
    /// </summary>
    private const double RoundOff = 1e-9;

    private const string Activity = "Finding neighbours";

    public static NeighborGraph Of(MapMatch match, int areaCount, RunContext context)
    {
        Part[] parts =
        [
            .. match
                .Key.Layer.Features.Zip(match.AreaOf)
                .Where(feature => feature.Second >= 0)
                .SelectMany(feature => feature.First.Parts.Select(polygon => new Part(feature.Second, polygon))),
        ];
        // Nearly all neighbours share a vertex, which is quick to find. That leaves few pairs to measure.
        HashSet<NeighborPair> pairs = SharingAVertex(parts, context);
        AddOthersThatTouch(parts, pairs, context);
        return new NeighborGraph(areaCount, pairs);
    }

    private static HashSet<NeighborPair> SharingAVertex(Part[] parts, RunContext context)
    {
        HashSet<NeighborPair> pairs = [];
        Dictionary<(double X, double Y), int> lastAreaAt = [];
        for (int i = 0; i < parts.Length; i++)
        {
            context.Report(Activity, 0.5 * i / parts.Length);
            int area = parts[i].Area;
            foreach (Coordinate vertex in parts[i].Polygon.Coordinates)
            {
                if (lastAreaAt.TryGetValue((vertex.X, vertex.Y), out int other) && other != area)
                    pairs.Add(Pair(area, other));
                lastAreaAt[(vertex.X, vertex.Y)] = area;
            }
        }
        return pairs;
    }

    private static void AddOthersThatTouch(Part[] parts, HashSet<NeighborPair> pairs, RunContext context)
    {
        var boxes = new STRtree<Part>();
        var extent = new Envelope();
        foreach (Part part in parts)
        {
            boxes.Insert(part.Box, part);
            extent.ExpandToInclude(part.Box);
        }
        double gap = RoundOff * new[] { extent.MinX, extent.MaxX, extent.MinY, extent.MaxY }.Max(Math.Abs);

        for (int i = 0; i < parts.Length; i++)
        {
            context.Report(Activity, 0.5 + 0.5 * i / parts.Length);
            Part part = parts[i];
            Envelope reach = part.Box.Copy();
            reach.ExpandBy(gap);
            foreach (Part other in boxes.Query(reach))
            {
                NeighborPair pair = Pair(part.Area, other.Area);
                if (part.Area < other.Area && !pairs.Contains(pair) && part.Touches(other, gap))
                    pairs.Add(pair);
            }
        }
    }

    private static NeighborPair Pair(int one, int other) => new(Math.Min(one, other), Math.Max(one, other));

    /// <summary>One polygon of an area, with the indices of its edges once they are needed.</summary>
    private sealed class Part(int area, Polygon polygon) : IItemDistance<Envelope, FacetSequence>
    {
        private STRtree<FacetSequence>? _edges;
        private IndexedPointInAreaLocator? _inside;

        public int Area { get; } = area;

        public Polygon Polygon { get; } = polygon;

        public Envelope Box { get; } = polygon.EnvelopeInternal;

        private STRtree<FacetSequence> Edges => _edges ??= FacetSequenceTreeBuilder.BuildSTRtree(Polygon);

        /// <summary>Where the outlines stay apart, one polygon is wholly inside the other or wholly outside.</summary>
        public bool Touches(Part other, double gap) =>
            Edges.IsWithinDistance(other.Edges, this, gap) || Encloses(other) || other.Encloses(this);

        public double Distance(IBoundable<Envelope, FacetSequence> one, IBoundable<Envelope, FacetSequence> other) =>
            one.Item.Distance(other.Item);

        private bool Encloses(Part other)
        {
            if (!Box.Covers(other.Box))
                return false;
            _inside ??= new IndexedPointInAreaLocator(Polygon);
            return _inside.Locate(other.Polygon.Coordinate) != Location.Exterior;
        }
    }
}
