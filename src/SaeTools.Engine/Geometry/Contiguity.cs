using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace SaeTools.Engine.Geometry;

/// <summary>Finds the areas whose polygons have a point in common: a corner is enough, and so is an overlap.</summary>
internal sealed class Contiguity
{
    /// <summary>
    /// A gap below this share of the largest coordinate is round-off, as where a corner lies on another's slanting
    /// edge. It is about a centimetre on the Earth, in degrees or in metres.
    /// </summary>
    private const double RoundOff = 1e-9;

    private const double MetresPerDegree = 111_000;

    /// <summary>A -Snap above this share of a typical polygon's size was probably meant in other units.</summary>
    private const double WidestSnap = 0.5;

    private const string Activity = "Finding neighbours";

    private readonly MapMatch _match;
    private readonly RunContext _context;
    private readonly STRtree<MapPart> _boxes = new();
    private readonly HashSet<NeighborPair> _pairs = [];

    /// <summary>The polygons of the areas.</summary>
    private readonly MapPart[] _parts;
    private readonly double _roundOff;
    private readonly bool _isInDegrees;

    private Contiguity(MapMatch match, double? snap, RunContext context)
    {
        _match = match;
        _context = context;
        MapPart[] all =
        [
            .. match
                .Key.Layer.Features.Zip(match.AreaOf)
                .SelectMany(feature => feature.First.Parts.Select(polygon => new MapPart(feature.Second, polygon))),
        ];
        _isInDegrees = Longitudes.CouldHold(Extent(all));
        Envelope extent = Extent(all.Where(part => part.Area >= 0));
        _roundOff = RoundOff * new[] { extent.MinX, extent.MaxX, extent.MinY, extent.MaxY }.Max(Math.Abs);
        if (_isInDegrees)
            all = Wrapped(all, snap ?? 0);
        foreach (MapPart part in all)
            _boxes.Insert(part.Box, part);
        _parts = [.. all.Where(part => part.Area >= 0)];
    }

    private string Units => _isInDegrees ? "degrees" : "of the map's units";

    /// <param name="snap">The widest gap to close, in the map's units; null to close only slivers.</param>
    public static NeighborGraph Of(MapMatch match, int areaCount, RunContext context, double? snap = null)
    {
        context.Report(Activity, 0);
        var search = new Contiguity(match, snap, context);

        // Nearly all neighbours share a vertex, which is quick to find. That leaves few pairs to measure.
        search.AddThoseSharingAVertex();
        return snap is { } widest ? search.Within(widest, areaCount) : search.AcrossSlivers(areaCount);
    }

    /// <summary>Each polygon in one stretch, and those at the western edge once more, beside the eastern one.</summary>
    private MapPart[] Wrapped(MapPart[] parts, double snap)
    {
        MapPart Unbroken(MapPart part) =>
            Longitudes.Unbroken(part.Polygon) is var whole && whole != part.Polygon ? new(part.Area, whole) : part;
        MapPart[] unbroken = Array.ConvertAll(parts, Unbroken);
        double reached = Extent(unbroken).MaxX - Longitudes.Turn + _roundOff + snap;
        IEnumerable<MapPart> western = unbroken.Where(part => part.Box.MinX <= reached + Slivers.Reach(part));
        return [.. unbroken, .. western.Select(part => new MapPart(part.Area, Longitudes.OneTurnEast(part.Polygon)))];
    }

    private void AddThoseSharingAVertex()
    {
        Dictionary<(double X, double Y), int> lastAreaAt = [];
        for (int i = 0; i < _parts.Length; i++)
        {
            _context.Report(Activity, 0.5 * i / _parts.Length);
            int area = _parts[i].Area;
            foreach (Coordinate vertex in _parts[i].Polygon.Coordinates)
            {
                if (lastAreaAt.TryGetValue((vertex.X, vertex.Y), out int other) && other != area)
                    _pairs.Add(Pair(area, other));
                lastAreaAt[(vertex.X, vertex.Y)] = area;
            }
        }
    }

    private NeighborGraph Within(double snap, int areaCount)
    {
        double typical = _parts.Select(part => part.Size).Order().ElementAtOrDefault(_parts.Length / 2);
        if (snap > WidestSnap * typical)
            _context.Warn(
                $"-Snap is {Wording.Number(snap)} {Units}, and a typical polygon is {Wording.Number(typical, 2)} "
                    + "across. Areas that are far apart become neighbours: check its units."
            );
        double gap = snap + _roundOff;
        foreach ((MapPart part, MapPart other) in Unlinked(_ => gap))
        {
            if (part.Touches(other, gap))
                _pairs.Add(Pair(part.Area, other.Area));
        }
        return new NeighborGraph(areaCount, _pairs);
    }

    private NeighborGraph AcrossSlivers(int areaCount)
    {
        var slivers = new Slivers(_boxes, _roundOff, metre: _isInDegrees ? 1 / MetresPerDegree : 1);
        foreach ((MapPart part, MapPart other) in Unlinked(part => Math.Max(_roundOff, Slivers.Reach(part))))
        {
            if (part.Touches(other, _roundOff))
                _pairs.Add(Pair(part.Area, other.Area));
            else
                slivers.Add(part, other);
        }
        Slivers.Gap[] closed = [.. slivers.Closed().Where(gap => _pairs.Add(Pair(gap.One.Area, gap.Other.Area)))];
        if (closed.Length > 0)
            _context.Note(
                $"Slivers up to {Wording.Number(closed.Max(gap => gap.Line.Length), 2)} {Units} wide were closed, "
                    + $"between {Wording.Count(closed.Length, "pair")} of areas."
            );
        var graph = new NeighborGraph(areaCount, _pairs);
        if (slivers.Cutting(graph) is { } cut)
            _context.Warn(
                $"A gap of {Wording.Number(cut.Line.Length, 2)} {Units} runs between {Name(cut.One)} and "
                    + $"{Name(cut.Other)}, and no chain of neighbours links them. If the map is at fault, close such "
                    + $"gaps with -Snap {Wording.Number(2 * cut.Line.Length, 2)}; if not, give -Snap 0."
            );
        return graph;
    }

    /// <summary>The polygons whose boxes are within reach, and whose areas are not yet neighbours.</summary>
    private IEnumerable<(MapPart, MapPart)> Unlinked(Func<MapPart, double> reachOf)
    {
        for (int i = 0; i < _parts.Length; i++)
        {
            _context.Report(Activity, 0.5 + 0.5 * i / _parts.Length);
            MapPart part = _parts[i];
            Envelope reach = part.Box.Copy();
            reach.ExpandBy(reachOf(part));
            foreach (MapPart other in _boxes.Query(reach))
            {
                if (part.Area < other.Area && !_pairs.Contains(Pair(part.Area, other.Area)))
                    yield return (part, other);
            }
        }
    }

    private string Name(MapPart part) => Wording.Quote(_match.Key.Values[Array.IndexOf(_match.AreaOf, part.Area)]);

    private static Envelope Extent(IEnumerable<MapPart> parts) =>
        parts.Aggregate(new Envelope(), (extent, part) => extent.ExpandedBy(part.Box));

    private static NeighborPair Pair(int one, int other) => new(Math.Min(one, other), Math.Max(one, other));
}
