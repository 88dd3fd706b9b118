using NetTopologySuite.Geometries;
using SaeTools.Engine.Files;

namespace SaeTools.Engine.Geometry;

/// <summary>
/// Reads the polygons of a GeoPackage's geometry: a header, then well-known binary. An arc is taken by its three
/// points. NetTopologySuite's reader knows no arcs, and nests without a limit.
/// </summary>
internal sealed class WellKnownBinary(byte[] bytes)
{
    private const int DeepestNesting = 8;

    private int _at;
    private ByteOrder _order;
    private int _dimensions;

    private enum Kind
    {
        Point = 1,
        LineString = 2,
        Polygon = 3,
        MultiPoint = 4,
        MultiLineString = 5,
        MultiPolygon = 6,
        Collection = 7,
        CircularString = 8,
        CompoundCurve = 9,
        CurvePolygon = 10,
        MultiCurve = 11,
        MultiSurface = 12,
    }

    /// <summary>The header has "GP", a version, flags, the coordinate system's number and perhaps a box.</summary>
    public Polygon[] Polygons()
    {
        ReadOnlySpan<int> boxNumbers = [0, 4, 6, 6, 8];
        if (Take(8) is not [(byte)'G', (byte)'P', _, byte flags, ..] || ((flags >> 1) & 7) >= boxNumbers.Length)
            throw new FormatException("its header is unknown");
        Take(boxNumbers[(flags >> 1) & 7] * sizeof(double));
        return Surfaces(depth: 0);
    }

    private Polygon[] Surfaces(int depth)
    {
        Kind kind = depth < DeepestNesting ? Start() : throw new FormatException("it nests too deep");
        switch (kind)
        {
            case Kind.Polygon:
                return Shapes.OfOutlineAndHoles(Several(Points));
            case Kind.CurvePolygon:
                return Shapes.OfOutlineAndHoles(Several(() => Curve(Start())));
            case Kind.Point:
                Take(_dimensions * sizeof(double));
                return [];
            case Kind.LineString or Kind.CircularString or Kind.CompoundCurve:
                Curve(kind);
                return [];
            case >= Kind.MultiPoint and <= Kind.MultiSurface:
                return [.. Several(() => Surfaces(depth + 1)).SelectMany(parts => parts)];
            default:
                throw new FormatException("it is of an unknown kind");
        }
    }

    private Coordinate[] Curve(Kind kind)
    {
        Coordinate[] Stretch(Kind part) =>
            part is Kind.LineString or Kind.CircularString ? Points() : throw new FormatException("a ring is no curve");
        return kind == Kind.CompoundCurve
            ? [.. Several(() => Stretch(Start())).SelectMany(points => points)]
            : Stretch(kind);
    }

    /// <summary>The type's thousands, or its top bits, say whether points have a height or a measure.</summary>
    private Kind Start()
    {
        _order = new ByteOrder(IsBigEndian: Take(1)[0] == 0);
        uint type = (uint)_order.Int32(Take(sizeof(int)));
        uint code = type & 0xFFFF;
        _dimensions = 2 + (int)uint.PopCount((code / 1000) | (type >> 30));
        return (Kind)(code % 1000);
    }

    private Coordinate[] Points() =>
        [
            .. Several(() =>
            {
                ReadOnlySpan<byte> point = Take(_dimensions * sizeof(double));
                return new Coordinate(_order.Double(point), _order.Double(point[sizeof(double)..]));
            }),
        ];

    /// <summary>A count and so many items. The list grows as they are read, so a false count takes no memory.</summary>
    private List<T> Several<T>(Func<T> read)
    {
        List<T> items = [];
        for (long left = _order.Unsigned(Take(sizeof(int))); left > 0; left--)
            items.Add(read());
        return items;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (count > bytes.Length - _at)
            throw new FormatException("it ends early");
        _at += count;
        return bytes.AsSpan(_at - count, count);
    }
}
