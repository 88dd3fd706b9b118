namespace SaeTools.Studies;

/// <summary>Warped hexagons in the open Atlantic. One district has a lake, and one an island.</summary>
internal static class SampleMap
{
    private const int PointsPerSide = 4;

    public static string GeoJson(District[] districts)
    {
        District withLake =
                districts.MinBy(district => Math.Abs(district.Site.X + 2.5) + Math.Abs(district.Site.Y - 2))!,
            withIsland = districts.MaxBy(district => district.Site.X - district.Site.Y)!;
        IEnumerable<string> features = districts.Select(district =>
        {
            string outline = Ring(district.Site, 1);
            string geometry =
                district == withIsland
                    ? $"\"MultiPolygon\",\"coordinates\":[[{outline}],[{Ring((district.Site.X + 0.9, district.Site.Y - 0.8), 0.45)}]]"
                    : $"\"Polygon\",\"coordinates\":[{outline}{(district == withLake ? "," + Ring(district.Site, 0.45, turn: -1) : "")}]";
            return $"{{\"type\":\"Feature\",\"properties\":{{\"district\":\"{district.Name}\"}},\"geometry\":{{\"type\":{geometry}}}}}";
        });
        return $"{{\"type\":\"FeatureCollection\",\"features\":[\n{string.Join(",\n", features)}\n]}}\n";
    }

    private static string Ring((double X, double Y) centre, double size, int turn = 1)
    {
        (double X, double Y) Corner(int k) =>
            (
                centre.X + size * Math.Cos(turn * k * Math.PI / 3 + Math.PI / 6) / Math.Sqrt(3),
                centre.Y + size * Math.Sin(turn * k * Math.PI / 3 + Math.PI / 6) / Math.Sqrt(3)
            );
        string[] points =
        [
            .. Enumerable
                .Range(0, 6 * PointsPerSide)
                .Select(i =>
                {
                    ((double X, double Y) from, (double X, double Y) to, double t) = (
                        Corner(i / PointsPerSide),
                        Corner(i / PointsPerSide + 1),
                        (double)(i % PointsPerSide) / PointsPerSide
                    );
                    return Warped(from.X + t * (to.X - from.X), from.Y + t * (to.Y - from.Y));
                }),
        ];
        return $"[{string.Join(',', points)},{points[0]}]";
    }

    /// <summary>The warp depends on position alone, so neighbours still share their borders.</summary>
    private static string Warped(double x, double y)
    {
        double east =
            x
            + 0.2 * Math.Sin(1.3 * y + 0.9 * x)
            + 0.13 * Math.Sin(3.1 * y - 1.1 * x)
            + 0.045 * Math.Sin(9.7 * y + 4 * x);
        double north =
            y
            + 0.2 * Math.Sin(1.5 * x - 0.7 * y + 2)
            + 0.12 * Math.Sin(2.9 * x + 1.3 * y)
            + 0.045 * Math.Sin(10.3 * x - 3 * y);
        return $"[{-38 + 0.2 * east:F3},{42 + 0.15 * north:F3}]";
    }
}
