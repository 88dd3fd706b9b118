using System.Runtime.InteropServices;

namespace SaeTools.Engine.Survey;

/// <summary>
/// What is kept of one area's records. A record's vector t holds w and w(y − c) for each value that it has, where c is
/// the area's first value: the shift keeps the variance exact for large numbers, and exactly 0 for equal ones.
/// </summary>
internal sealed class AreaSums(string name, int values)
{
    /// <summary>Sums of many terms are good to about twelve digits, so a smaller difference of them is 0.</summary>
    private const double RoundOff = 1e-12;

    private readonly double[] _absoluteTotals = new double[values];
    private readonly double[] _shifts = new double[values],
        _totals = new double[2 * values];
    private readonly Dictionary<int, Moments> _strata = [];
    private readonly Dictionary<(int Stratum, int Cluster), double[]> _clusters = [];

    public string Name => name;

    /// <summary>For each value, the records that have it.</summary>
    public int[] Records { get; } = new int[values];

    /// <summary>For each value, the clusters (or records, if there are none) that have it with a positive weight.</summary>
    public int[] Units { get; } = new int[values];

    public bool HasWeightBelowOne { get; private set; }

    /// <summary>The moments of the sampling units' totals, by stratum. Complete after <see cref="CloseClusters"/>.</summary>
    public IReadOnlyDictionary<int, Moments> Strata => _strata;

    public double Weight(int value) => _totals[2 * value];

    /// <param name="cluster">-1 if the record is its own sampling unit, whose products then count <paramref name="q"/> times.</param>
    public void Add(ReadOnlySpan<double> y, double weight, int stratum, int cluster, double q)
    {
        Span<double> t = stackalloc double[2 * values];
        HasWeightBelowOne |= weight is > 0 and < 1;
        for (int k = 0; k < values; k++)
        {
            if (double.IsNaN(y[k]))
                continue;
            Records[k]++;
            _absoluteTotals[k] += Math.Abs(weight * y[k]);
            _shifts[k] = _totals[2 * k] > 0 ? _shifts[k] : y[k];
            _totals[2 * k] += t[2 * k] = weight;
            _totals[2 * k + 1] += t[2 * k + 1] = weight * (y[k] - _shifts[k]);
        }
        if (cluster < 0)
        {
            AddUnit(t, stratum, q);
            return;
        }
        double[] sums = CollectionsMarshal.GetValueRefOrAddDefault(_clusters, (stratum, cluster), out _) ??= new double[
            t.Length
        ];
        for (int i = 0; i < t.Length; i++)
            sums[i] += t[i];
    }

    public void CloseClusters()
    {
        foreach (((int stratum, _), double[] sums) in _clusters)
            AddUnit(sums, stratum, 1);
        _clusters.Clear();
    }

    public double Estimate(int value, Statistic statistic)
    {
        double mean = _shifts[value] + _totals[2 * value + 1] / Weight(value);
        return statistic == Statistic.Mean ? mean : mean * Weight(value);
    }

    /// <summary>w(y − ȳ)/Σw for a mean, wy for a total.</summary>
    public Linearised Linearise(int value, Statistic statistic) =>
        statistic == Statistic.Mean
            ? new Linearised(2 * value, -_totals[2 * value + 1] / Weight(value) / Weight(value), 1 / Weight(value))
            : new Linearised(2 * value, _shifts[value], 1);

    /// <summary>The largest variance that round-off alone can leave: of the squares that cancel, and of the values.</summary>
    public double RoundOffVariance(int value, Statistic statistic)
    {
        Linearised whole = Linearise(value, statistic);
        Linearised ofWeight = whole with { OfValue = 0 };
        Linearised ofValue = whole with { OfWeight = 0 };
        double squares = _strata.Values.Sum(sums => sums.Product(ofWeight, ofWeight) + sums.Product(ofValue, ofValue));
        double noise = RoundOff * _absoluteTotals[value] * whole.OfValue;
        return RoundOff * squares + noise * noise;
    }

    private void AddUnit(ReadOnlySpan<double> t, int stratum, double q)
    {
        (CollectionsMarshal.GetValueRefOrAddDefault(_strata, stratum, out _) ??= new Moments(t.Length)).Add(t, q);
        for (int k = 0; k < values; k++)
            Units[k] += t[2 * k] > 0 ? 1 : 0;
    }
}
