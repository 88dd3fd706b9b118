using System.Globalization;
using System.Text;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>
/// A sheet's shapes as SVG paths on a grid of whole numbers, on which neighbours still share their borders.
/// </summary>
internal sealed class Outlines
{
    /// <summary>
    /// The finest grid bears zooming in. A map too detailed for its room gets a coarser one, fit for print.
    /// </summary>
    private const int FinestGrid = 32_000;
    private const int CoarsestGrid = 4_000;
    private const int Room = 2_500_000;

    public Outlines(MapSheet sheet, RunContext context)
    {
        Sheet = sheet;
        // A shape is drawn before the smaller ones, which it would otherwise hide where it encloses them.
        IGrouping<int, Piece>[] shapes =
        [
            .. sheet
                .Pieces.GroupBy(piece => piece.Shape)
                .OrderByDescending(pieces => pieces.Sum(piece => Area.OfRing(piece.Rings[0]))),
        ];
        (int, string) Drawn(IGrouping<int, Piece> shape) =>
            (shape.Key, string.Concat(shape.SelectMany(piece => piece.Rings).Select(PathOf)));
        for (Grid = FinestGrid; ; Grid /= 2)
        {
            context.Report("Drawing the map", double.NaN);
            Paths = [.. shapes.Select(Drawn)];
            if (Grid <= CoarsestGrid || Paths.Sum(shape => (long)shape.Path.Length) <= Room)
                break;
        }
    }

    public MapSheet Sheet { get; }

    /// <summary>In the order in which they are drawn.</summary>
    public (int Shape, string Path)[] Paths { get; }

    private int Grid { get; }

    public int OnGrid(double length) => (int)Math.Round(length * Grid);

    /// <summary>Points that fall on the same spot are dropped.</summary>
    private string PathOf(Coordinate[] ring)
    {
        (int X, int Y)[] points = [.. ring.Select(point => (OnGrid(point.X), OnGrid(point.Y)))];
        var path = new StringBuilder();
        path.Append(CultureInfo.InvariantCulture, $"M{points[0].X} {points[0].Y}l0 0");
        for (int i = 1; i < points.Length; i++)
        {
            int east = points[i].X - points[i - 1].X;
            int south = points[i].Y - points[i - 1].Y;
            if (east != 0 || south != 0)
                path.Append(CultureInfo.InvariantCulture, $" {east} {south}");
        }
        return path.Append('z').ToString();
    }
}
