using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Makes NetTopologySuite's polygons from rings as files hold them. Every ring is kept: published boundaries often
/// touch or cross themselves, which matters neither to drawing nor to touching.
/// </summary>
internal static class Shapes
{
    /// <summary>Beyond any unit of length in use, and small enough that products of coordinates stay finite.</summary>
    private const double Farthest = 1e12;

    /// <summary>A triangle, with its first point again.</summary>
    private const int ShortestRing = 4;

    /// <summary>The outline comes first, then the holes. None if there is no point.</summary>
    public static Polygon[] OfOutlineAndHoles(IEnumerable<Coordinate[]> rings)
    {
        LinearRing[] all = Rings(rings);
        if (all.Length == 0)
            return [];

        // Some converters list a feature's islands as if they were holes.
        ILookup<bool, LinearRing> inside = all.Skip(1)
            .ToLookup(ring => all[0].EnvelopeInternal.Covers(ring.EnvelopeInternal));
        return [new Polygon(all[0], [.. inside[true]]), .. inside[false].Select(ring => new Polygon(ring))];
    }

    /// <summary>
    /// From rings in any order, of which holes run anticlockwise. One that lies in no outline is an outline itself.
    /// </summary>
    public static Polygon[] OfOrientedRings(IEnumerable<Coordinate[]> rings, RunContext context)
    {
        LinearRing[] all = Rings(rings);
        ILookup<bool, LinearRing> byTurn = all.ToLookup(ring => Area.OfRingSigned(ring.Coordinates) < 0);
        Outline[] outlines = [.. byTurn[false].Select(ring => new Outline(ring))];
        List<Polygon> strays = [];
        foreach (LinearRing hole in byTurn[true])
        {
            context.Cancellation.ThrowIfCancellationRequested();
            if (outlines.Where(outline => outline.Holds(hole)).MinBy(outline => outline.Box.Area) is { } around)
                around.Holes.Add(hole);
            else
                strays.Add(new Polygon(hole));
        }
        return [.. outlines.Select(outline => new Polygon(outline.Ring, [.. outline.Holes])), .. strays];
    }

    private static LinearRing[] Rings(IEnumerable<Coordinate[]> rings) =>
        [.. rings.Where(ring => ring.Length > 0).Select(Ring)];

    /// <summary>
    /// Closes a ring that is open, and fills up one that a simplification has shrunk to a point or a line.
    /// </summary>
    private static LinearRing Ring(Coordinate[] points)
    {
        if (!Array.TrueForAll(points, point => Math.Abs(point.X) < Farthest && Math.Abs(point.Y) < Farthest))
            throw new FormatException("a coordinate is out of range");
        while (points.Length < ShortestRing || !points[0].Equals2D(points[^1]))
            points = [.. points, points[0]];
        return new LinearRing(points);
    }

    private sealed class Outline(LinearRing ring)
    {
        private IndexedPointInAreaLocator? _inside;

        public LinearRing Ring => ring;

        public Envelope Box => ring.EnvelopeInternal;

        public List<LinearRing> Holes { get; } = [];

        /// <summary>A hole may touch its outline, so the first point that is not on it decides.</summary>
        public bool Holds(LinearRing hole)
        {
            if (!Box.Covers(hole.EnvelopeInternal))
                return false;
            _inside ??= new IndexedPointInAreaLocator(ring);
            return hole.Coordinates.Select(_inside.Locate)
                    .FirstOrDefault(place => place != Location.Boundary, Location.Interior) == Location.Interior;
        }
    }
}
