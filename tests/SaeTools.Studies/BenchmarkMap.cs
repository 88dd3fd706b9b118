using MathNet.Numerics.Distributions;

namespace SaeTools.Studies;

/// <summary>
/// The input of the benchmarks of neighbours and periods: areas that lie like bricks in a square wall, so that each has
/// six neighbours, as on a real map.
/// </summary>
internal sealed class BenchmarkMap(int areas)
{
    /// <summary>
    /// Points along a brick's short side. That gives it 36, about as many as a generalised census tract.
    /// </summary>
    private const int Side = 6;

    private const double DegreesPerPoint = 0.002;
    private const double SpatialCorrelation = 0.95;
    private const double Autocorrelation = 0.6;

    /// <summary>Each round of u = ρWu + v comes a factor ρ nearer to the solution.</summary>
    private const int SmoothingRounds = 60;

    private readonly int _width = (int)Math.Ceiling(Math.Sqrt(areas));

    /// <summary>Writes table.csv, counts.csv, neighbors.csv and map.geojson.</summary>
    public void Write(int periods, string folder)
    {
        Directory.CreateDirectory(folder);
        File.WriteAllLines(Path.Join(folder, "table.csv"), TableLines(periods));
        File.WriteAllLines(Path.Join(folder, "counts.csv"), CountLines());
        File.WriteAllLines(Path.Join(folder, "neighbors.csv"), NeighborLines());
        File.WriteAllLines(Path.Join(folder, "map.geojson"), MapLines());
    }

    public double[] SmoothEffects(Draws draws)
    {
        int[][] neighbors = [.. Enumerable.Range(0, areas).Select(Neighbors)];
        double[] innovations = Array.ConvertAll(neighbors, _ => draws.Normal(0.2));
        double[] effects = innovations;
        for (int round = 0; round < SmoothingRounds; round++)
        {
            double[] means = Array.ConvertAll(neighbors, others => others.Average(other => effects[other]));
            effects = [.. means.Zip(innovations, (mean, innovation) => SpatialCorrelation * mean + innovation)];
        }
        return effects;
    }

    private IEnumerable<string> TableLines(int periods)
    {
        var draws = new Draws(1);
        double[] smooth = SmoothEffects(draws);
        yield return "Area,year,y,v,x1,x2,x3,x4,x5";
        for (int area = 0; area < areas; area++)
        {
            double lasting = smooth[area] + draws.Normal(0.3);
            double swing = draws.Normal(0.3);
            for (int period = 0; period < periods; period++)
            {
                swing = Autocorrelation * swing + draws.Normal(0.3 * (1 - Autocorrelation * Autocorrelation));
                double[] x = draws.Uniforms(5);
                double psi = draws.Uniform(0.3, 3);
                double y = 10 + x.Sum() + lasting + swing + draws.Normal(psi);
                double[] cells = [y, psi, .. x];
                yield return $"A{area},{2015 + period},{string.Join(',', cells.Select(cell => $"{cell:F6}"))}";
            }
        }
    }

    /// <summary>As with counties, the populations vary widely, and a typical area has about five deaths.</summary>
    private IEnumerable<string> CountLines()
    {
        var draws = new Draws(2);
        var random = new Random(2);
        double[] smooth = SmoothEffects(draws);
        yield return "Area,deaths,population,x1";
        for (int area = 0; area < areas; area++)
        {
            double population = Math.Ceiling(10_000 * Math.Exp(1.4 * draws.Normal()));
            double x = draws.Normal();
            double rate = 5e-4 * Math.Exp(0.2 * x + 0.4 * smooth[area] + 0.1 * draws.Normal());
            yield return $"A{area},{Poisson.Sample(random, population * rate)},{population},{x:F6}";
        }
    }

    private IEnumerable<string> NeighborLines() =>
        Enumerable
            .Range(0, areas)
            .SelectMany(area => Neighbors(area).Select(other => $"A{area},A{other}"))
            .Prepend("Area,Neighbor");

    private int[] Neighbors(int area)
    {
        (int row, int column) = Math.DivRem(area, _width);
        // Odd rows lie half a brick to the right.
        int beside = row % 2 == 0 ? column - 1 : column + 1;
        (int Row, int Column)[] places =
        [
            (row, column - 1),
            (row, column + 1),
            (row - 1, column),
            (row - 1, beside),
            (row + 1, column),
            (row + 1, beside),
        ];
        return
        [
            .. places
                .Where(place => place.Row >= 0 && place.Column >= 0 && place.Column < _width)
                .Select(place => place.Row * _width + place.Column)
                .Where(other => other < areas),
        ];
    }

    private IEnumerable<string> MapLines()
    {
        yield return """{"type":"FeatureCollection","features":[""";
        for (int area = 0; area < areas; area++)
        {
            string separator = area == 0 ? "" : ",";
            string geometry = $$"""{"type":"Polygon","coordinates":[[{{string.Join(',', Outline(area))}}]]}""";
            string properties = $$"""{"id":"A{{area}}"}""";
            yield return $$"""{{separator}}{"type":"Feature","properties":{{properties}},"geometry":{{geometry}} }""";
        }
        yield return "]}";
    }

    private IEnumerable<string> Outline(int area)
    {
        (int row, int column) = Math.DivRem(area, _width);
        int x = (2 * column + row % 2) * Side;
        int y = row * Side;
        yield return Point(x, y);
        (int Right, int Up, int Length)[] edges = [(1, 0, 2 * Side), (0, 1, Side), (-1, 0, 2 * Side), (0, -1, Side)];
        foreach ((int right, int up, int length) in edges)
        {
            for (int step = 0; step < length; step++)
            {
                x += right;
                y += up;
                yield return Point(x, y);
            }
        }
    }

    /// <summary>Each point of the lattice is moved a little, and alike for all the bricks that share it.</summary>
    private static string Point(int x, int y)
    {
        double longitude = -100 + DegreesPerPoint * (x + 0.3 * Math.Sin(x + 2 * y));
        double latitude = 35 + DegreesPerPoint * (y + 0.3 * Math.Sin(2 * x + y));
        return $"[{longitude:F6},{latitude:F6}]";
    }
}
