using MathNet.Numerics;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Estimates c in log(y + c) by the likelihood of y itself. As in Box and Cox's method, the logarithms are scaled to a
/// Jacobian of 1, so that the linear model's likelihoods can be compared.
/// </summary>
internal sealed class ShiftSearch
{
    /// <summary>The lowest value plus c lies between these multiples of its distance from the mean.</summary>
    private const double Nearest = 1e-3;
    private const double Farthest = 30;

    /// <summary>A scan of so many steps comes first, since the likelihood may have two maxima.</summary>
    private const int ScanSteps = 12;

    /// <summary>Of log(lowest + c).</summary>
    private const double Tolerance = 1e-3;

    /// <summary>The variances' ratios hardly move with c, so they are found again only so often.</summary>
    private const int Rounds = 2;

    private readonly MultilevelSearch _search;
    private readonly double[] _values;
    private readonly bool _hasIntercept;
    private readonly double _mean;
    private readonly double _lowest;

    /// <summary>
    /// The lowest records count as lying anywhere up to this, which as many records again reach. As points, they would
    /// let the likelihood grow without bound as the lowest value plus c goes to 0.
    /// </summary>
    private readonly double _nextLowest;

    public ShiftSearch(MultilevelSearch search, double[] values, bool hasIntercept)
    {
        _search = search;
        _hasIntercept = hasIntercept;
        double[] weights = search.Equations.Weights.Combined;
        double[] sorted = [.. values.Where((_, record) => weights[record] > 0).Order()];
        _mean = sorted.Average();
        _values = [.. values.Zip(weights, (value, weight) => weight > 0 ? value : _mean)];
        _lowest = sorted[0];
        _nextLowest = sorted[Math.Min(2 * sorted.Count(value => value == _lowest), sorted.Length) - 1];
    }

    /// <param name="lowestLine">Infinite without a poverty line.</param>
    public double Find(double lowestLine)
    {
        // The population holds lower values than the survey, so a negative shift takes at most half of the lowest.
        double floor = Math.Min(_lowest, lowestLine);
        double spread = _mean - floor;
        double least = Math.Log(floor > 0 ? floor / 2 : Nearest * spread);
        double most = Math.Max(least + 1, Math.Log(Farthest * spread));
        double Loss(double x)
        {
            Load(Math.Exp(x) - floor);
            double objective = _search.Objective(_search.Ratios);
            return double.IsNaN(objective) ? double.MaxValue : -objective;
        }

        double step = (most - least) / ScanSteps;
        double best = Math.Clamp(Math.Log(floor > 0 ? floor : spread), least, most);
        for (int round = 0; round < Rounds; round++)
        {
            Load(Math.Exp(best) - floor);
            _search.Run();
            double start = Enumerable.Range(0, ScanSteps + 1).Select(i => least + i * step).MinBy(Loss);
            double Bounded(double x) => Loss(Math.Clamp(x, least, most)) + Math.Abs(x - Math.Clamp(x, least, most));
            double found = FindMinimum.OfScalarFunctionConstrained(Bounded, start - step, start + step, Tolerance);
            best = Math.Clamp(found, least, most);
        }
        return Math.Exp(best) - floor;
    }

    private void Load(double shift)
    {
        double[] logs = Array.ConvertAll(_values, value => Math.Log(value + shift));
        double atLowest = Math.Log(Math.Log((_nextLowest + shift) / (_lowest + shift)) / (_nextLowest - _lowest));
        double[] logSlopes = [.. _values.Zip(logs, (value, log) => value == _lowest ? atLowest : -log)];
        double meanLogSlope = Kernels.Dot(_search.Equations.Weights.Combined, logSlopes) / _search.EffectiveSize;
        double scale = Math.Exp(-meanLogSlope);
        _search.Load(Array.ConvertAll(logs, log => scale * log), _hasIntercept);
    }
}
