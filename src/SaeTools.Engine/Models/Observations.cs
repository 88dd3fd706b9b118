using MathNet.Numerics.Statistics;

namespace SaeTools.Engine.Models;

/// <summary>One indicator's direct estimates as a model sees them. An area without one has 0 in every vector.</summary>
internal sealed class Observations
{
    /// <summary>An exact estimate gets this share of the typical variance, which keeps every weight finite.</summary>
    public const double ExactShare = 1e-8;

    /// <param name="direct">NaN for an area that the fit must not use.</param>
    /// <param name="typicalVariance">Where the median is no good yardstick.</param>
    public Observations(double[] direct, double[] variance, double? typicalVariance = null)
    {
        int areas = direct.Length;
        Direct = new double[areas];
        SamplingVariance = new double[areas];
        StandardError = new double[areas];
        Precision = new double[areas];
        IsObserved = new bool[areas];
        IsExact = new bool[areas];
        List<double> positive = new(areas);
        for (int d = 0; d < areas; d++)
        {
            if (double.IsNaN(direct[d]))
                continue;
            IsObserved[d] = true;
            IsExact[d] = !(variance[d] > 0);
            Direct[d] = direct[d];
            Count++;
            if (!IsExact[d])
                positive.Add(variance[d]);
        }
        TypicalVariance = typicalVariance ?? (positive.Count > 0 ? UpperMedian([.. positive]) : Spread(direct));
        for (int d = 0; d < areas; d++)
        {
            if (!IsObserved[d])
                continue;
            SamplingVariance[d] = IsExact[d] ? ExactShare * TypicalVariance : variance[d];
            Precision[d] = 1 / SamplingVariance[d];
            StandardError[d] = Math.Sqrt(SamplingVariance[d]);
        }
        HasExact = positive.Count < Count;
    }

    public double[] Direct { get; }

    public double[] SamplingVariance { get; }

    public double[] StandardError { get; }

    public double[] Precision { get; }

    public bool[] IsObserved { get; }

    /// <summary>Observed with a variance of 0.</summary>
    public bool[] IsExact { get; }

    public int Areas => Direct.Length;

    /// <summary>The number of areas observed.</summary>
    public int Count { get; }

    /// <summary>
    /// The median sampling variance: the yardstick of starts and tolerances, so that units do not matter.
    /// </summary>
    public double TypicalVariance { get; }

    public bool HasExact { get; }

    public IEnumerable<int> Rows => Enumerable.Range(0, Areas).Where(d => IsObserved[d]);

    /// <summary>The same, as if some areas had no direct estimate.</summary>
    public Observations Without(Func<int, bool> isLeftOut) =>
        new(
            [.. Direct.Select((value, d) => IsObserved[d] && !isLeftOut(d) ? value : double.NaN)],
            [.. SamplingVariance.Select((variance, d) => IsExact[d] ? 0 : variance)],
            TypicalVariance
        );

    /// <summary>The least and the most of the values in the observed areas.</summary>
    public (double Least, double Most) RangeOf(double[] values)
    {
        double least = double.PositiveInfinity;
        double most = double.NegativeInfinity;
        for (int d = 0; d < Areas; d++)
        {
            if (IsObserved[d] && values[d] < least)
                least = values[d];
            if (IsObserved[d] && values[d] > most)
                most = values[d];
        }
        return (least, most);
    }

    /// <summary>
    /// Σ log 2πv + (y − centre)²/v over the observed areas, with v = ψ + the area variance, if one is given.
    /// </summary>
    public double Deviance(double[] centre, double[]? areaVariance)
    {
        double sum = 0;
        for (int d = 0; d < Areas; d++)
        {
            double v = SamplingVariance[d] + (areaVariance?[d] ?? 0);
            double residual = Direct[d] - centre[d];
            sum += IsObserved[d] ? Math.Log(2 * Math.PI * v) + residual * residual / v : 0;
        }
        return sum;
    }

    /// <summary>It reorders the values, without sorting them all.</summary>
    private static double UpperMedian(double[] values) =>
        ArrayStatistics.OrderStatisticInplace(values, order: values.Length / 2 + 1);

    /// <summary>The yardstick where every estimate is exact: the square of their mean spacing, or else 1.</summary>
    private static double Spread(double[] direct)
    {
        double[] known = Array.FindAll(direct, double.IsFinite);
        double range = known.Length > 0 ? known.Max() - known.Min() : 0;
        return range > 0 ? Math.Pow(range / known.Length, 2) : 1;
    }
}
