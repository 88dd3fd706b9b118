namespace SaeTools.Studies;

/// <summary>
/// The benchmark's input: five covariates, a linear response, a pair of responses with gaps, and a curved one.
/// </summary>
internal static class BenchmarkTable
{
    public static IEnumerable<string> Lines(int areas)
    {
        var draws = new Draws(1);
        yield return "Area,y,v,yA,yB,v2,curved,x1,x2,x3,x4,x5";
        for (int d = 0; d < areas; d++)
        {
            double[] x = draws.Uniforms(5);
            double[] psi = draws.Uniforms(2, 0.3, 3);
            (double firstEffect, double secondEffect) = draws.Pair(1, 1, 0.7);
            double noise = firstEffect + draws.Normal(psi[0]);
            double first = 10 + x.Sum() + noise;
            double second = 20 - x.Sum() + secondEffect + draws.Normal(psi[1]);
            double curved = 10 + 3 * (Math.Sin(Math.PI * x[0]) + Math.Pow(x[1], 3)) + noise;
            double? firstWithGaps = d % 5 == 0 ? null : first;
            double? secondWithGaps = d % 5 == 1 ? null : second;

            double?[] cells = [first, psi[0], firstWithGaps, secondWithGaps, psi[1], curved, .. x];
            yield return $"A{d},{string.Join(',', cells.Select(cell => $"{cell:F6}"))}";
        }
    }
}
