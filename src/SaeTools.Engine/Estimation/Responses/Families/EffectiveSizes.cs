namespace SaeTools.Engine.Estimation;

/// <summary>
/// The sample sizes that the variances of shares or rates imply. Each area's own is noisy where it has few cases, and
/// lowest where its estimate came out high. So its logarithm is drawn towards a line in the log of a known size.
/// </summary>
internal sealed class EffectiveSizes
{
    /// <summary>The variance of log n from one case. Survey weights that vary by 70% give this.</summary>
    private const double NoiseOfOneCase = 0.5;

    /// <summary>The grid over which an unknown size is averaged, in standard deviations.</summary>
    private const double GridStep = 0.25;
    private const double GridReach = 4;

    private readonly double[] _values;
    private readonly bool _areShares;
    private readonly double[] _logOwn;
    private readonly double[] _noise;
    private readonly double[] _line;
    private readonly double _between;
    private readonly double _typicalValue;

    private EffectiveSizes(double[] values, double[] variances, bool areShares, double[]? knownSizes, int[] informative)
    {
        _values = values;
        _areShares = areShares;
        _logOwn = new double[values.Length];
        _noise = new double[values.Length];
        double[] weights = new double[values.Length];
        double[] spreads = UnitSpreads.Of(values, variances, areShares, knownSizes);
        foreach (int row in informative)
        {
            double size = spreads[row] / variances[row];
            _logOwn[row] = Math.Log(size);
            _noise[row] = NoiseOfOneCase / Math.Max(UnitSpreads.CasesOfZero, size * Rarity(values[row]));
            weights[row] = 1 / (_noise[row] + NoiseOfOneCase);
        }
        _line = LogLine.Fit(_logOwn, weights, knownSizes);

        double Excess(int row) => Math.Pow(_logOwn[row] - _line[row], 2) - _noise[row];
        _between = Math.Max(0, informative.Sum(row => weights[row] * Excess(row)) / weights.Sum());
        _typicalValue = values.Where(double.IsFinite).Average();
    }

    /// <param name="values">Shares from 0 to 1, or rates.</param>
    /// <param name="knownSizes">Sample sizes or populations, if there are any.</param>
    /// <returns>A size for every row; null if no row has a value and a positive variance.</returns>
    public static double[]? Smooth(double[] values, double[] variances, bool areShares, double[]? knownSizes)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        int[] informative = [.. rows.Where(row => variances[row] > 0 && !double.IsNaN(values[row]))];
        if (informative.Length == 0)
            return null;
        var sizes = new EffectiveSizes(values, variances, areShares, knownSizes, informative);
        return Array.ConvertAll(rows, sizes.Smoothed);
    }

    private double Smoothed(int row)
    {
        if (_noise[row] > 0)
        {
            double shrinkage = _between / (_between + _noise[row]);
            return Math.Exp(_line[row] + shrinkage * (_logOwn[row] - _line[row]));
        }
        return Rarity(_values[row]) == 0 ? SizeGivenNoCase(row) : Math.Exp(_line[row]);
    }

    /// <summary>The share of the sample that is of the rarer kind.</summary>
    private double Rarity(double value) => _areShares ? Math.Min(value, 1 - value) : value;

    /// <summary>A sample without a case is likelier to be small: sizes are weighted by exp(−expected cases).</summary>
    private double SizeGivenNoCase(int row)
    {
        double casesPerUnit = _values[row] == 0 ? _typicalValue : 1 - _typicalValue;
        double smallest = Math.Exp(_line[row] - GridReach * Math.Sqrt(_between));
        double total = 0;
        double sum = 0;
        for (double t = -GridReach; t <= GridReach; t += GridStep)
        {
            double logSize = _line[row] + t * Math.Sqrt(_between);
            double weight = Math.Exp(-t * t / 2 - casesPerUnit * (Math.Exp(logSize) - smallest));
            total += weight;
            sum += weight * logSize;
        }
        return Math.Exp(sum / total);
    }
}
