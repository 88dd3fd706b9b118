using NetTopologySuite.Geometries;
using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Reports.Maps;

/// <summary>Longitudes and latitudes, and their equal-area projections from a sphere of radius 1.</summary>
internal static class Globe
{
    /// <summary>A longer edge, in degrees, is drawn in steps, since it is no straight line once projected.</summary>
    private const double LongestEdge = 2;

    /// <summary>Beyond this many degrees of longitude, an azimuthal map bends its edges too far.</summary>
    private const double WidestRegion = 200;

    public static bool Holds(IEnumerable<Piece> pieces) => Longitudes.CouldHold(Piece.BoxOf(pieces));

    /// <summary>Moves pieces by whole turns, so that a region that crosses the date line lies in one stretch.</summary>
    public static Piece[] Gather(Piece[] pieces)
    {
        Piece[] whole = [.. pieces.Select(piece => piece.WithRings(Longitudes.Unbroken))];
        double[] longitudes = [.. whole.Where(piece => piece.IsReported).Select(piece => Radians(piece.Box.Centre.X))];
        double centre = double.RadiansToDegrees(Math.Atan2(longitudes.Sum(Math.Sin), longitudes.Sum(Math.Cos)));
        Piece Nearest(Piece piece)
        {
            double turns = Math.Round((centre - piece.Box.Centre.X) / 360);
            return turns == 0 ? piece : piece.WithPoints(point => new Coordinate(point.X + 360 * turns, point.Y));
        }
        Piece[] gathered = [.. whole.Select(Nearest)];
        return IsWorld(gathered) ? whole : gathered;
    }

    public static bool IsWorld(IEnumerable<Piece> pieces) => Piece.BoxOf(pieces).Width > WidestRegion;

    public static Piece[] Project(Piece[] pieces)
    {
        Coordinate centre = Piece.BoxOf(pieces).Centre;
        Func<Coordinate, Coordinate> project = IsWorld(pieces)
            ? point => EqualEarth(point, centre.X)
            : point => LambertAzimuthal(point, centre);
        return [.. pieces.Select(piece => piece.WithRings(ring => [.. InSteps(ring).Select(project)]))];
    }

    private static IEnumerable<Coordinate> InSteps(Coordinate[] ring) =>
        ring.Zip(ring.Skip(1))
            .SelectMany(edge =>
            {
                var segment = new LineSegment(edge.First, edge.Second);
                int steps = (int)Math.Ceiling(segment.Length / LongestEdge);
                return Enumerable.Range(1, steps).Select(step => segment.PointAlong((double)step / steps));
            })
            .Prepend(ring[0]);

    private static Coordinate LambertAzimuthal(Coordinate point, Coordinate centre)
    {
        (double sinLatitude, double cosLatitude) = Math.SinCos(Radians(point.Y));
        (double sinCentre, double cosCentre) = Math.SinCos(Radians(centre.Y));
        (double sinEast, double cosEast) = Math.SinCos(Radians(point.X - centre.X));
        double cosDistance = sinCentre * sinLatitude + cosCentre * cosLatitude * cosEast;
        double stretch = Math.Sqrt(2 / (1 + cosDistance));
        double north = cosCentre * sinLatitude - sinCentre * cosLatitude * cosEast;
        return new Coordinate(stretch * cosLatitude * sinEast, stretch * north);
    }

    /// <summary>
    /// y is a polynomial in θ, with sin θ = (√3/2)·sin(latitude). Its slope in x's divisor keeps areas true.
    /// </summary>
    private static Coordinate EqualEarth(Coordinate point, double meridian)
    {
        const double A1 = 1.340264;
        const double A2 = -0.081106;
        const double A3 = 0.000893;
        const double A4 = 0.003796;
        double m = Math.Sqrt(3) / 2;
        double theta = Math.Asin(m * Math.Sin(Radians(point.Y)));
        double y = A1 * theta + A2 * Math.Pow(theta, 3) + A3 * Math.Pow(theta, 7) + A4 * Math.Pow(theta, 9);
        double slope = A1 + 3 * A2 * Math.Pow(theta, 2) + 7 * A3 * Math.Pow(theta, 6) + 9 * A4 * Math.Pow(theta, 8);
        return new Coordinate(Radians(point.X - meridian) * Math.Cos(theta) / (m * slope), y);
    }

    private static double Radians(double degrees) => double.DegreesToRadians(degrees);
}
