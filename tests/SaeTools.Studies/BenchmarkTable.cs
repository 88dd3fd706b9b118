namespace SaeTools.Studies;

/// <summary>The benchmark's input: five covariates, a linear response, a pair of responses with gaps, and a curved one.</summary>
internal static class BenchmarkTable
{
    public static IEnumerable<string> Lines(int areas)
    {
        var draws = new Draws(1);
        yield return "Area,y,v,yA,yB,v2,curved,x1,x2,x3,x4,x5";
        for (int d = 0; d < areas; d++)
        {
            double[] x = draws.Uniforms(5),
                psi = draws.Uniforms(2, 0.3, 3);
            (double u1, double u2) = draws.Pair(1, 1, 0.7);
            double error = u1 + draws.Normal(psi[0]),
                first = 10 + x.Sum() + error,
                second = 20 - x.Sum() + u2 + draws.Normal(psi[1]);
            double?[] cells =
            [
                first,
                psi[0],
                d % 5 == 0 ? null : first,
                d % 5 == 1 ? null : second,
                psi[1],
                10 + 3 * (Math.Sin(Math.PI * x[0]) + Math.Pow(x[1], 3)) + error,
                .. x,
            ];
            yield return $"A{d},{string.Join(',', cells.Select(cell => $"{cell:F6}"))}";
        }
    }
}
