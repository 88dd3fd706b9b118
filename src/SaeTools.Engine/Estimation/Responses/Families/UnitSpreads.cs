using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// The variance of one trial, or of one unit of exposure, that each row's sampling variance was made with. A survey
/// takes it from the area's own estimate. A smoothed or modelled variance does not, and to assume so would give the
/// largest samples to the areas that came out high.
/// </summary>
internal static class UnitSpreads
{
    /// <summary>A variance beside an estimate of 0 is read as that of half a case: v = ½/n².</summary>
    public const double CasesOfZero = 0.5;

    /// <summary>Variances that follow the estimates with a clearly smaller power than this are not their own.</summary>
    private const double LeastOwnPower = 0.8;

    private const double SmoothedPower = 0.5;

    private const int LeastRows = 10;

    /// <param name="values">Shares from 0 to 1, or rates.</param>
    /// <param name="knownSizes">Without them, a size that goes with the value could not be told from that.</param>
    public static double[] Of(double[] values, double[] variances, bool areShares, double[]? knownSizes)
    {
        double Spread(double value) => areShares ? value * (1 - value) : value;
        double[] own = Array.ConvertAll(values, Spread);
        if (knownSizes is null || SmallerPower(own, variances, knownSizes) is not { } power)
            return [.. own.Zip(variances, (spread, v) => spread > 0 ? spread : Math.Sqrt(CasesOfZero * v))];

        double typical = Spread(values.Where(double.IsFinite).Average());
        double Blended(double spread, double variance)
        {
            double ofHalfACase = Math.Min(typical, CasesOfZero * variance / typical);
            return Math.Pow(Math.Max(spread, ofHalfACase), power) * Math.Pow(typical, 1 - power);
        }
        return [.. own.Zip(variances, Blended)];
    }

    /// <summary>Whether the variances hardly follow the spreads. Without sizes, that need not mean smoothing.</summary>
    public static bool SeemSmoothed(double[] spreads, double[] variances) =>
        SmallerPower(spreads, variances, Array.ConvertAll(spreads, _ => 1.0)) < SmoothedPower;

    /// <summary>The slope of log variance on log spread, beside log size; null unless it is clearly small.</summary>
    private static double? SmallerPower(double[] spreads, double[] variances, double[] sizes)
    {
        int[] rows =
        [
            .. Enumerable.Range(0, sizes.Length).Where(row => spreads[row] > 0 && variances[row] > 0 && sizes[row] > 0),
        ];
        if (rows.Length < LeastRows)
            return null;
        double[] BeyondSize(double[] values)
        {
            double[] logs = Array.ConvertAll(rows, row => Math.Log(values[row]));
            double[] line = LogLine.Fit(logs, [.. rows.Select(_ => 1.0)], Array.ConvertAll(rows, row => sizes[row]));
            return [.. logs.Zip(line, (log, fitted) => log - fitted)];
        }
        double[] x = BeyondSize(spreads);
        double[] y = BeyondSize(variances);
        double slope = Kernels.Dot(x, y) / Kernels.Dot(x, x);
        double residualVariance = Math.Max(0, Kernels.Dot(y, y) - slope * Kernels.Dot(x, y)) / (rows.Length - 3);
        double error = Math.Sqrt(residualVariance / Kernels.Dot(x, x));
        return slope + 2 * error < LeastOwnPower ? Math.Max(0, slope) : null;
    }
}
