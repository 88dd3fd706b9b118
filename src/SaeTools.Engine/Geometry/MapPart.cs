using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Implementation;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Distance;

namespace SaeTools.Engine.Geometry;

/// <summary>One polygon of a map, with the indices of its edges once they are needed.</summary>
/// <param name="area">The index of its area, or -1.</param>
internal sealed class MapPart(int area, Polygon polygon) : IItemDistance<Envelope, FacetSequence>
{
    private STRtree<FacetSequence>? _edges;
    private IndexedPointInAreaLocator? _inside;

    public int Area { get; } = area;

    public Polygon Polygon { get; } = polygon;

    public Envelope Box { get; } = polygon.EnvelopeInternal;

    /// <summary>The side of a square that is as large.</summary>
    public double Size { get; } = Math.Sqrt(Math.Abs(polygon.Area));

    private STRtree<FacetSequence> Edges => _edges ??= FacetSequenceTreeBuilder.BuildSTRtree(Polygon);

    /// <summary>Where the outlines stay apart, one polygon is wholly inside the other or wholly outside.</summary>
    public bool Touches(MapPart other, double gap) =>
        Edges.IsWithinDistance(other.Edges, this, gap) || Encloses(other) || other.Encloses(this);

    /// <summary>The shortest line from this outline to the other's.</summary>
    public LineSegment GapTo(MapPart other)
    {
        FacetSequence[] nearest = Edges.NearestNeighbour(other.Edges, this);
        GeometryLocation[] ends = nearest[0].NearestLocations(nearest[1]);
        return new LineSegment(ends[0].Coordinate, ends[1].Coordinate);
    }

    /// <summary>Whether the point lies within so much of the outline.</summary>
    public bool IsNear(Coordinate point, double gap)
    {
        var reach = new Envelope(point);
        reach.ExpandBy(gap);
        return Box.Intersects(reach)
            && Edges
                .Query(reach)
                .Any(edges => edges.Distance(new FacetSequence(new CoordinateArraySequence([point]), 0)) <= gap);
    }

    public bool Covers(Coordinate point)
    {
        _inside ??= new IndexedPointInAreaLocator(Polygon);
        return _inside.Locate(point) != Location.Exterior;
    }

    public double Distance(IBoundable<Envelope, FacetSequence> one, IBoundable<Envelope, FacetSequence> other) =>
        one.Item.Distance(other.Item);

    private bool Encloses(MapPart other) => Box.Covers(other.Box) && Covers(other.Polygon.Coordinate);
}
