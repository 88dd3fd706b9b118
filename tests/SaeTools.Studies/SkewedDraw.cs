using MathNet.Numerics.Statistics;

namespace SaeTools.Studies;

/// <summary>Areas whose direct estimates are means of 10 to 40 log-normal records, with their variances.</summary>
internal static class SkewedDraw
{
    /// <summary>Of a record's logarithm, as with incomes.</summary>
    private const double RecordVariance = 0.64;

    /// <param name="areaVariance">Of the logarithm of an area's true mean.</param>
    public static AreaDraw Of(int areas, double areaVariance, Draws draws)
    {
        double[] x = draws.Uniforms(areas, -0.5, 0.5);
        double[] truth = [.. x.Select(at => 100 * Math.Exp(0.6 * at + draws.Normal(areaVariance)))];
        double[] Records(double mean) =>
            [
                .. Enumerable
                    .Range(0, 10 + draws.Below(31))
                    .Select(_ => mean * Math.Exp(draws.Normal(RecordVariance) - RecordVariance / 2)),
            ];
        double[][] samples = [.. truth.Select(Records)];
        Table table = Simulation.TableOf(
            ("x", x),
            ("y", [.. samples.Select(records => records.Mean())]),
            ("y_var", [.. samples.Select(records => records.Variance() / records.Length)]),
            ("y_n", [.. samples.Select(records => (double)records.Length)])
        );
        return new AreaDraw(table, truth);
    }
}
