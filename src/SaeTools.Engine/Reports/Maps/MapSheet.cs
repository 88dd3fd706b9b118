using NetTopologySuite.Geometries;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>The frame of an outlying part, and its scale as a multiple of the main part's.</summary>
internal sealed record Inset(Envelope Frame, double Scale);

/// <summary>
/// A map as it lies on the page: y runs down, the main part's longer side is 1, and insets are in a row below.
/// </summary>
internal sealed record MapSheet(Piece[] Pieces, IReadOnlyList<Inset> Insets)
{
    /// <summary>The space around an inset, and that for the line below it.</summary>
    public const double Padding = 0.008;
    public const double CaptionHeight = 0.02;

    /// <summary>
    /// An inset is scaled by a whole number, or its inverse, until it is no larger or smaller than these.
    /// </summary>
    private const double InsetHeight = 0.15;
    private const double SmallestInset = 0.05;

    public Envelope Box { get; } = Extent(Pieces, Insets);

    /// <summary>Degrees are projected. Other units are taken to be projected already.</summary>
    public static MapSheet Of(Piece[] all)
    {
        bool isInDegrees = Globe.Holds(all);
        Piece[] pieces = Cropped(isInDegrees ? Globe.Gather(all) : all);
        List<Piece[]> parts = isInDegrees && Globe.IsWorld(pieces) ? [pieces] : Territories.Of(pieces);
        if (isInDegrees)
            parts = parts.ConvertAll(Globe.Project);

        double extent = Piece.BoxOf(parts[0]).MaxExtent;
        double scale = extent > 0 ? 1 / extent : 1;
        List<Piece> placed = [.. Place(parts[0], scale, 0, 0)];
        double top = Piece.BoxOf(placed).MaxY + 2 * Padding;
        double left = Padding;
        List<Inset> insets = [];
        foreach (Piece[] part in parts.Skip(1))
        {
            Envelope box = Piece.BoxOf(part);
            double factor = InsetScale(
                scale * box.Width,
                scale * box.Height,
                widest: 1.0 / Math.Max(3, parts.Count - 1)
            );
            Piece[] inset = Place(part, scale * factor, left, top);
            Envelope frame = Piece.BoxOf(inset);
            frame.ExpandToInclude(left + SmallestInset, top);
            frame.ExpandBy(Padding);
            placed.AddRange(inset);
            insets.Add(new Inset(frame, factor));
            left = frame.MaxX + 3 * Padding;
        }
        return new MapSheet([.. placed], insets);
    }

    /// <summary>
    /// A map of a whole country for one state's areas is cut down to them and to what lies among them.
    /// </summary>
    private static Piece[] Cropped(Piece[] pieces)
    {
        Piece[] shapes = [.. pieces.DistinctBy(piece => piece.Shape)];
        if (2 * shapes.Count(shape => shape.IsReported) >= shapes.Length)
            return pieces;
        Envelope reported = Piece.BoxOf(pieces.Where(piece => piece.IsReported));
        return [.. pieces.Where(piece => reported.Covers(piece.Box))];
    }

    private static double InsetScale(double width, double height, double widest)
    {
        double excess = Math.Max(width / widest, height / InsetHeight);
        if (excess > 1)
            return 1 / Math.Ceiling(excess);
        double size = Math.Max(width, height);
        return size > 0 ? Math.Ceiling(SmallestInset / size) : 1;
    }

    private static Piece[] Place(Piece[] part, double scale, double left, double top)
    {
        Envelope box = Piece.BoxOf(part);
        Coordinate Move(Coordinate point) =>
            new(left + scale * (point.X - box.MinX), top + scale * (box.MaxY - point.Y));
        return [.. part.Select(piece => piece.WithPoints(Move))];
    }

    private static Envelope Extent(Piece[] pieces, IReadOnlyList<Inset> insets)
    {
        Envelope box = Piece.BoxOf(pieces);
        foreach (Inset inset in insets)
            box.ExpandToInclude(inset.Frame.MaxX + Padding, inset.Frame.MaxY + CaptionHeight);
        return box;
    }
}
