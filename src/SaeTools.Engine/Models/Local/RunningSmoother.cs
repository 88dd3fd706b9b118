using System.Buffers;
using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Local;

/// <summary>
/// The local polynomial smoother for one covariate, in linear time. With the Epanechnikov kernel a row of P is a
/// polynomial over its window, so applying it needs only running sums of powers. Those are taken about the centre of
/// each run of nearby targets, and a run is split wherever its sums would lose accuracy.
/// </summary>
internal sealed class RunningSmoother : ISmoother
{
    /// <summary>Rounding errors may be magnified this much, which leaves nine digits.</summary>
    private const double LargestAmplification = 1e7;

    /// <summary>A row of P sums to 1. One that misses by more than this is spoilt by rounding.</summary>
    private const double RowSumTolerance = 1e-7;

    /// <summary>Enough to grow a window 10³⁵ times.</summary>
    private const int MostGrowths = 200;

    /// <summary>The kernel is a quadratic.</summary>
    private const int KernelTerms = 3;

    private readonly SortedCovariate _x;
    private readonly int _coefficients;

    /// <summary>Of a row's polynomial: the local fit's times the kernel.</summary>
    private readonly int _terms;
    private readonly (int Low, int High)[] _windows;
    private readonly double[] _polynomials;
    private readonly double[] _selfWeights;
    private readonly List<Run> _runs = [];
    private readonly Cholesky _factor;
    private readonly CancellationToken _cancellation;

    public RunningSmoother(SortedCovariate x, int degree, double bandwidth, CancellationToken cancellation)
    {
        _x = x;
        _coefficients = degree + 1;
        _terms = degree + KernelTerms;
        _factor = new Cholesky(_coefficients);
        _cancellation = cancellation;
        _polynomials = new double[x.Targets.Length * _terms];
        _selfWeights = new double[x.Targets.Length];
        _windows = x.Windows(bandwidth);
        for (int first = 0; first < x.Targets.Length; )
            first = AddRunFrom(first, bandwidth);
        SelfWeights = Array.ConvertAll(x.TargetOf, target => _selfWeights[target]);
    }

    public double[] SelfWeights { get; }

    /// <summary>Of the square of a row's polynomial.</summary>
    private int SquaredTerms => 2 * _terms - 1;

    private int NeededKnots => ISmoother.ValuesPerCoefficient * _coefficients;

    [MethodImpl(Kernels.Hot)]
    public void Apply(ReadOnlySpan<double> values, Span<double> result, bool squared = false)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(_x.Knots.Length + _x.Targets.Length);
        Span<double> atKnots = rented.AsSpan(0, _x.Knots.Length);
        Span<double> atTargets = rented.AsSpan(_x.Knots.Length);
        atKnots.Clear();
        for (int d = 0; d < values.Length; d++)
        {
            if (_x.KnotOf[d] >= 0)
                atKnots[_x.KnotOf[d]] += values[d];
        }
        foreach (Run run in _runs)
        {
            if (run.End - run.First == 1)
                atTargets[run.First] = SumDirectly(run, atKnots, squared);
            else
                SumRunning(run, atKnots, atTargets, squared);
        }
        for (int d = 0; d < result.Length; d++)
            result[d] = atTargets[_x.TargetOf[d]];
        ArrayPool<double>.Shared.Return(rented);
    }

    /// <summary>
    /// A run is the targets with full windows within one bandwidth, or one target whose window is not.
    /// </summary>
    /// <returns>The first target after it.</returns>
    private int AddRunFrom(int first, double bandwidth)
    {
        bool IsFull(int target) => _windows[target].High - _windows[target].Low >= NeededKnots;
        int end = first + 1;
        if (!IsFull(first))
        {
            AddRun(first, end, Math.Max(bandwidth, ISmoother.Widening * _x.Reach(_x.Targets[first], NeededKnots)));
            return end;
        }
        while (end < _x.Targets.Length && IsFull(end) && _x.Targets[end] - _x.Targets[first] < bandwidth)
            end++;
        AddRun(first, end, bandwidth);
        return end;
    }

    private void AddRun(int first, int end, double halfWidth)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (end - first == 1)
        {
            AddSingle(first, halfWidth);
            return;
        }
        double centre = (_x.Targets[first] + _x.Targets[end - 1]) / 2;
        double scale = Math.Min(halfWidth, _x.Targets[^1] - _x.Targets[0]);
        var run = new Run(first, end, centre, scale);
        if (TrySolve(run, halfWidth, LargestAmplification))
        {
            _runs.Add(run);
            return;
        }
        AddRun(first, (first + end) / 2, halfWidth);
        AddRun((first + end) / 2, end, halfWidth);
    }

    /// <summary>
    /// A target alone, centred on its window. Values too close to tell apart count as too few: it is widened.
    /// </summary>
    private void AddSingle(int target, double halfWidth)
    {
        for (int growths = 0; growths < MostGrowths; growths++)
        {
            _windows[target] = _x.Window(_x.Targets[target], halfWidth);
            (int low, int high) = _windows[target];
            var run = new Run(target, target + 1, _x.Knots[(low + high) / 2], _x.Knots[high - 1] - _x.Knots[low]);
            bool isSolved = TrySolve(run, halfWidth, double.PositiveInfinity);
            if (isSolved && Math.Abs(SumDirectly(run, _x.Counts, squared: false) - 1) < RowSumTolerance)
            {
                _runs.Add(run);
                return;
            }
            halfWidth *= ISmoother.Growth;
        }
        throw LocalModel.Singular();
    }

    /// <summary>Each target's row: K(t)·a(t), where (Σ K t^(j+k))·a = (t₀ʲ), and K(t) = k₀ + k₁t + k₂t².</summary>
    [MethodImpl(Kernels.Hot)]
    private bool TrySolve(Run run, double halfWidth, double largestAmplification)
    {
        int size = _coefficients;
        Span<double> scratch = stackalloc double[2 * SquaredTerms];
        Span<double> moments = stackalloc double[2 * size - 1];
        Span<double> a = stackalloc double[size];
        var sums = new PowerSums(_x.Knots, _x.Counts, run.Centre, run.Scale, _windows[run.First].Low, scratch);
        double k2 = -(run.Scale / halfWidth) * (run.Scale / halfWidth);
        for (int target = run.First; target < run.End; target++)
        {
            sums.MoveTo(_windows[target].Low, _windows[target].High);
            double t0 = (_x.Targets[target] - run.Centre) / run.Scale;
            double k0 = 1 + k2 * t0 * t0;
            double k1 = -2 * k2 * t0;
            for (int power = 0; power < moments.Length; power++)
                moments[power] = k0 * sums[power] + k1 * sums[power + 1] + k2 * sums[power + 2];
            // With a stride of 1, entry (j, k) is the moment j + k.
            if (!_factor.TryFactor(moments, stride: 1))
                return false;
            a[0] = 1;
            for (int j = 1; j < size; j++)
                a[j] = a[j - 1] * t0;
            _factor.Solve(a);

            Span<double> row = Row(target);
            row.Clear();
            for (int j = size - 1; j >= 0; j--)
            {
                row[j] += k0 * a[j];
                row[j + 1] += k1 * a[j];
                row[j + 2] += k2 * a[j];
            }
            // Σ Pᵢⱼ² is at least 1/n, and its rounding error about ε·bound².
            double bound = 0;
            for (int j = 0; j < _terms; j++)
                bound += Math.Abs(row[j]) * Math.Sqrt(sums.Entered(2 * j));
            if (!(bound * bound * sums[0] <= largestAmplification))
                return false;
            _selfWeights[target] = Horner(a, t0);
        }
        return true;
    }

    [MethodImpl(Kernels.Hot)]
    private void SumRunning(Run run, ReadOnlySpan<double> atKnots, Span<double> atTargets, bool squared)
    {
        Span<double> scratch = stackalloc double[2 * (squared ? SquaredTerms : _terms)];
        var sums = new PowerSums(_x.Knots, atKnots, run.Centre, run.Scale, _windows[run.First].Low, scratch);
        for (int target = run.First; target < run.End; target++)
        {
            sums.MoveTo(_windows[target].Low, _windows[target].High);
            ReadOnlySpan<double> row = Row(target);
            double total = 0;
            for (int j = 0; !squared && j < row.Length; j++)
                total += row[j] * sums[j];
            for (int j = 0; squared && j < row.Length; j++)
            {
                for (int k = 0; k < row.Length; k++)
                    total += row[j] * row[k] * sums[j + k];
            }
            atTargets[target] = total;
        }
    }

    [MethodImpl(Kernels.Hot)]
    private double SumDirectly(Run run, ReadOnlySpan<double> atKnots, bool squared)
    {
        double total = 0;
        for (int knot = _windows[run.First].Low; knot < _windows[run.First].High; knot++)
        {
            double weight = Horner(Row(run.First), (_x.Knots[knot] - run.Centre) / run.Scale);
            total += atKnots[knot] * (squared ? weight * weight : weight);
        }
        return total;
    }

    private Span<double> Row(int target) => _polynomials.AsSpan(target * _terms, _terms);

    private static double Horner(ReadOnlySpan<double> coefficients, double t)
    {
        double value = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
            value = value * t + coefficients[k];
        return value;
    }

    /// <summary>Targets whose polynomials are in t = (x − centre)/scale.</summary>
    private readonly record struct Run(int First, int End, double Centre, double Scale);
}
