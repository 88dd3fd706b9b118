using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>One polygon of a map, on its way to the page.</summary>
/// <param name="Shape">The index of the shape that it belongs to: all features with one key are one shape.</param>
/// <param name="IsReported">Whether the report has a row for that shape.</param>
/// <param name="Rings">The outline, then the holes.</param>
internal sealed record Piece(int Shape, bool IsReported, Coordinate[][] Rings)
{
    public Envelope Box { get; } = new(Rings[0]);

    public static Envelope BoxOf(IEnumerable<Piece> pieces)
    {
        var box = new Envelope();
        foreach (Piece piece in pieces)
            box.ExpandToInclude(piece.Box);
        return box;
    }

    public Piece WithRings(Func<Coordinate[], Coordinate[]> change) =>
        new(Shape, IsReported, Array.ConvertAll(Rings, ring => change(ring)));

    public Piece WithPoints(Func<Coordinate, Coordinate> move) => WithRings(ring => [.. ring.Select(move)]);
}
