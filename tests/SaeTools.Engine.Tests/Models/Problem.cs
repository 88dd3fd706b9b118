using MathNet.Numerics.LinearAlgebra;

namespace SaeTools.Engine.Tests;

/// <summary>Areas with two covariates, drawn from a Fay-Herriot model.</summary>
internal sealed record Problem(double[] Y, double[] V, double[] X, double[] Z)
{
    public Table Table => TableOf(("y", Y), ("y_var", V), ("x", X), ("z", Z));

    public Matrix<double> Design => CreateMatrix.DenseOfColumnArrays(X.Map(_ => 1), X, Z);

    /// <summary>The covariates are multiples of 2⁻¹⁶, so that adding 1e9 loses nothing.</summary>
    public static Problem Draw(
        Draws draws,
        int? areas = null,
        Func<double, double, double>? mean = null,
        double? variance = null
    )
    {
        int count = areas ?? 8 + draws.Below(50);
        double DrawVariance() => draws.Chance(0.25) ? 0 : draws.Uniform(0.05, 3);
        double[] DrawCovariate() => draws.Uniforms(count).Map(value => Math.Round(value * 65536) / 65536);
        mean ??= (first, second) => 5 + 2 * first - second;

        double s = variance ?? DrawVariance();
        double[] x = DrawCovariate();
        double[] z = DrawCovariate();
        double[] v = draws.Uniforms(count, -2, 2).Map(Math.Exp);
        double[] y = [.. Enumerable.Range(0, count).Select(d => mean(x[d], z[d]) + draws.Normal(s + v[d]))];
        return new Problem(y, v, x, z);
    }
}
