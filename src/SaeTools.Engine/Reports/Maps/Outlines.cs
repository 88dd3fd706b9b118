using System.Globalization;
using System.Text;
using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>An inset's frame on the grid, and the line below it.</summary>
/// <param name="Scale">Such as "× 2" or "1/3"; null where it is the main part's.</param>
internal sealed record InsetFrame(int X, int Y, int Width, int Height, string? Scale, int Baseline, int FontSize);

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

    /// <summary>The size and baseline of the line below an inset, as shares of the space for it.</summary>
    private const double CaptionSize = 0.6;
    private const double CaptionBaseline = 0.75;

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

    public int Width => OnGrid(Sheet.Box.MaxX) + 1;

    public int Height => OnGrid(Sheet.Box.MaxY) + 1;

    /// <summary>In pixels. Among many small shapes, borders would whiten the map.</summary>
    public double BorderWidth =>
        Paths.Length switch
        {
            <= 300 => 1,
            <= 1_000 => 0.5,
            <= 10_000 => 0.15,
            _ => 0.02,
        };

    public IEnumerable<InsetFrame> Frames => Sheet.Insets.Select(FrameOf);

    private int Grid { get; }

    public int OnGrid(double length) => (int)Math.Round(length * Grid);

    private InsetFrame FrameOf(Inset inset)
    {
        Envelope box = inset.Frame;
        string? scale = inset.Scale switch
        {
            1 => null,
            > 1 => $"× {Figures.Plain(inset.Scale)}",
            _ => $"1/{Figures.Plain(1 / inset.Scale)}",
        };
        int baseline = OnGrid(box.MaxY + CaptionBaseline * MapSheet.CaptionHeight);
        int fontSize = OnGrid(CaptionSize * MapSheet.CaptionHeight);
        return new(
            OnGrid(box.MinX),
            OnGrid(box.MinY),
            OnGrid(box.Width),
            OnGrid(box.Height),
            scale,
            baseline,
            fontSize
        );
    }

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
