using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Finds the areas that only a sliver parts: a narrow strip that belongs to nobody and runs along their border. On a
/// clean map, areas come close only at a point, or across a third area, so it has none.
/// </summary>
/// <param name="all">Every polygon of the map, those of no area too.</param>
/// <param name="metre">In the map's units.</param>
internal sealed class Slivers(STRtree<MapPart> all, double roundOff, double metre)
{
    /// <summary>A sliver is no wider than this share of the smaller polygon's size.</summary>
    private const double WidestShare = 0.0025;

    /// <summary>Nor is it wider than this. A wider strip may be a river that the map leaves out on purpose.</summary>
    private const double WidestMetres = 10;

    /// <summary>A strip up to this share of the size is reported if it cuts the map apart.</summary>
    private const double DoubtedShare = 0.02;

    /// <summary>A strip is at least so many times as long as it may be wide.</summary>
    private const double LeastLength = 10;

    private readonly List<Gap> _gaps = [];

    /// <summary>How far from the polygon a gap is worth a look.</summary>
    public static double Reach(MapPart part) => DoubtedShare * part.Size;

    /// <summary>Takes note of two polygons that do not touch.</summary>
    public void Add(MapPart one, MapPart other)
    {
        if (one.Touches(other, Math.Min(Reach(one), Reach(other))))
            _gaps.Add(new Gap(one, other, one.GapTo(other)));
    }

    /// <summary>The pairs along a sliver, and those that would meet at a corner if it were closed.</summary>
    public Gap[] Closed()
    {
        double Widest(Gap gap) => Math.Min(WidestShare * Math.Min(gap.One.Size, gap.Other.Size), WidestMetres * metre);
        Gap[] narrow = [.. _gaps.Where(gap => gap.Line.Length <= Widest(gap) && IsEmpty(gap))];
        HashSet<MapPart> besideSliver =
        [
            .. narrow.Where(gap => RunsAlong(gap, Widest(gap))).SelectMany(gap => new[] { gap.One, gap.Other }),
        ];
        return [.. narrow.Where(gap => besideSliver.Contains(gap.One) || besideSliver.Contains(gap.Other))];
    }

    /// <summary>The narrowest wider strip between areas that no chain of neighbours links, or null.</summary>
    public Gap? Cutting(NeighborGraph graph)
    {
        int[] group = _gaps.Count == 0 ? [] : graph.Groups();
        return _gaps
            .Where(gap => group[gap.One.Area] != group[gap.Other.Area])
            .OrderBy(gap => gap.Line.Length)
            .FirstOrDefault(gap => IsEmpty(gap) && RunsAlong(gap, 2 * gap.Line.Length));
    }

    private bool IsEmpty(Gap gap)
    {
        Coordinate middle = gap.Line.MidPoint;
        var reach = new Envelope(middle);
        reach.ExpandBy(roundOff);
        return !all.Query(reach)
            .Any(third =>
                third != gap.One && third != gap.Other && (third.Covers(middle) || third.IsNear(middle, roundOff))
            );
    }

    /// <summary>Whether the outlines are also that close at a vertex far from where they are closest.</summary>
    private static bool RunsAlong(Gap gap, double width)
    {
        bool Follows(MapPart part, MapPart other) =>
            part.Polygon.Coordinates.Any(vertex =>
                vertex.Distance(gap.Line.P0) >= LeastLength * width && other.IsNear(vertex, width)
            );
        return Follows(gap.One, gap.Other) || Follows(gap.Other, gap.One);
    }

    /// <param name="Line">The shortest from one polygon to the other.</param>
    public sealed record Gap(MapPart One, MapPart Other, LineSegment Line);
}
