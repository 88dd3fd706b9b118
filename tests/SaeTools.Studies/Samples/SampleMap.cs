namespace SaeTools.Studies;

/// <summary>Warped hexagons in the open Atlantic. One district has a lake, and one an island.</summary>
internal static class SampleMap
{
    private const int PointsPerSide = 4;

    public static string GeoJson(District[] districts)
    {
        District withLake = districts.MinBy(own => Math.Abs(own.Site.X + 2.5) + Math.Abs(own.Site.Y - 2))!;
        District withIsland = districts.MaxBy(own => own.Site.X - own.Site.Y)!;
        string Geometry(District district)
        {
            string outline = Ring(district.Site, 1);
            if (district == withIsland)
            {
                string island = Ring((district.Site.X + 0.9, district.Site.Y - 0.8), 0.45);
                return $$"""{"type":"MultiPolygon","coordinates":[[{{outline}}],[{{island}}]]}""";
            }
            string lake = district == withLake ? "," + Ring(district.Site, 0.45, turn: -1) : "";
            return $$"""{"type":"Polygon","coordinates":[{{outline}}{{lake}}]}""";
        }
        IEnumerable<string> features = districts.Select(own =>
            $$"""{"type":"Feature","properties":{"district":"{{own.Name}}"},"geometry":{{Geometry(own)}}}"""
        );
        return $"{{\"type\":\"FeatureCollection\",\"features\":[\n{string.Join(",\n", features)}\n]}}\n";
    }

    private static string Ring((double X, double Y) centre, double size, int turn = 1)
    {
        (double X, double Y) Corner(int k)
        {
            double angle = turn * k * Math.PI / 3 + Math.PI / 6;
            return (centre.X + size * Math.Cos(angle) / Math.Sqrt(3), centre.Y + size * Math.Sin(angle) / Math.Sqrt(3));
        }
        List<string> points = [];
        for (int side = 0; side < 6; side++)
        {
            (double X, double Y) from = Corner(side);
            (double X, double Y) to = Corner(side + 1);
            for (int step = 0; step < PointsPerSide; step++)
            {
                double along = (double)step / PointsPerSide;
                points.Add(Warped(from.X + along * (to.X - from.X), from.Y + along * (to.Y - from.Y)));
            }
        }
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
