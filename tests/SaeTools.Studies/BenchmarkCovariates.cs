namespace SaeTools.Studies;

/// <summary>
/// The input of the benchmarks of many covariates. As in a census, they are correlated and some are skewed. Two have
/// curved effects and five straight ones; the rest have none.
/// </summary>
internal static class BenchmarkCovariates
{
    private static readonly double[] Slopes = [0.8, -0.6, 0.4, 0.25, -0.15];

    /// <summary>The areas are those of a <see cref="BenchmarkMap"/> of the same size.</summary>
    public static IEnumerable<string> Lines(int areas, int covariates)
    {
        var draws = new Draws(1);
        double[] smooth = new BenchmarkMap(areas).SmoothEffects(draws);
        yield return $"Area,y,v,{string.Join(',', Enumerable.Range(1, covariates).Select(j => $"x{j}"))}";
        for (int d = 0; d < areas; d++)
        {
            double common = draws.Normal(0.5);
            double Covariate(int j)
            {
                double score = common + draws.Normal(0.5);
                return j % 3 == 1 ? Math.Exp(score / 2) : score;
            }
            double[] x = [.. Enumerable.Range(0, covariates).Select(Covariate)];
            double curves = Math.Sin(1.5 * x[0]) + 2 * Math.Log(x[1]);
            double lines = Slopes.Zip(x[2..], (slope, value) => slope * value).Sum();
            double psi = draws.Uniform(0.3, 3);
            double y = 10 + curves + lines + smooth[d] + draws.Normal(0.3 + psi);

            double[] cells = [y, psi, .. x];
            yield return $"A{d},{string.Join(',', cells.Select(cell => $"{cell:F6}"))}";
        }
    }
}
