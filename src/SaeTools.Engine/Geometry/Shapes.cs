using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;

namespace SaeTools.Engine.Geometry;

/// <summary>Makes NetTopologySuite's polygons from rings as files hold them.</summary>
internal sealed class Shapes : GeometryFactory
{
    /// <summary>Beyond any unit of length in use, and small enough that products of coordinates stay finite.</summary>
    private const double Farthest = 1e12;

    /// <summary>A triangle, with its first point again.</summary>
    private const int ShortestRing = 4;

    public static Shapes Factory { get; } = new();

    public static Polygon[] PartsOf(NetTopologySuite.Geometries.Geometry? geometry) =>
        geometry is null
            ? []
            : [.. PolygonExtracter.GetPolygons(geometry).Cast<Polygon>().Where(part => !part.IsEmpty)];

    /// <summary>
    /// Closes a ring that is open, and fills up one that a simplification has shrunk to a point or a line.
    /// </summary>
    public override LinearRing CreateLinearRing(CoordinateSequence coordinates)
    {
        List<Coordinate> ring = [.. coordinates?.ToCoordinateArray() ?? []];
        if (!ring.TrueForAll(point => Math.Abs(point.X) < Farthest && Math.Abs(point.Y) < Farthest))
            throw new FormatException("A coordinate is out of range.");
        while (ring.Count > 0 && (ring.Count < ShortestRing || !ring[0].Equals2D(ring[^1])))
            ring.Add(ring[0]);
        return new LinearRing(CoordinateSequenceFactory.Create([.. ring]), this);
    }
}
