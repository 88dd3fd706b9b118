using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Geometry;

/// <summary>Longitudes wrap: 179 lies beside −179, and 359 beside 1.</summary>
internal static class Longitudes
{
    public const double Turn = 360;

    /// <summary>Round-off can leave a point just beyond a pole, and longitudes may run from 0 to 360.</summary>
    private static readonly Envelope Degrees = new(-360.001, 360.001, -90.001, 90.001);

    /// <summary>Whether a map of this extent can be in degrees. Few formats say so reliably.</summary>
    public static bool CouldHold(Envelope extent) => Degrees.Covers(extent);

    /// <summary>
    /// A ring that jumps from 179 to −179 goes on to 181. One that runs from −180 to 180 circles the Earth.
    /// </summary>
    public static Coordinate[] Unbroken(Coordinate[] ring)
    {
        if (!ring.Zip(ring.Skip(1)).Any(edge => Math.Abs(edge.First.X - edge.Second.X) > Turn / 2))
            return ring;
        Coordinate[] eastward = EastOf(ring, ring.Max(point => point.X) - Turn / 2);
        return new Envelope(eastward).Width is > 0 and < Turn / 2 ? eastward : ring;
    }

    /// <summary>The same for a polygon, whose holes follow its outline.</summary>
    public static Polygon Unbroken(Polygon polygon)
    {
        if (polygon.EnvelopeInternal.Width <= Turn / 2)
            return polygon;
        Coordinate[] outline = polygon.Shell.Coordinates;
        Coordinate[] unbroken = Unbroken(outline);
        double west = unbroken.Min(point => point.X);
        return unbroken == outline ? polygon : WithRings(polygon, ring => EastOf(ring, west));
    }

    public static Polygon OneTurnEast(Polygon polygon) =>
        WithRings(polygon, ring => EastOf(ring, double.PositiveInfinity));

    /// <summary>Moves the points that lie west of the meridian by one turn.</summary>
    private static Coordinate[] EastOf(Coordinate[] ring, double meridian) =>
        Array.ConvertAll(ring, point => point.X < meridian ? new Coordinate(point.X + Turn, point.Y) : point);

    private static Polygon WithRings(Polygon polygon, Func<Coordinate[], Coordinate[]> move) =>
        new(
            new LinearRing(move(polygon.Shell.Coordinates)),
            [.. polygon.Holes.Select(hole => new LinearRing(move(hole.Coordinates)))]
        );
}
