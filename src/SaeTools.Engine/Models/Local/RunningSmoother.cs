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
    private const double LargestAmplification = 1e7;

    private readonly SortedCovariate _x;
    private readonly int _degree,
        _terms;
    private readonly (int Low, int High)[] _windows;
    private readonly double[] _polynomials,
        _selfWeights;
    private readonly List<Run> _runs = [];
    private readonly Cholesky _factor;
    private readonly CancellationToken _cancellation;

    public RunningSmoother(SortedCovariate x, int degree, double bandwidth, CancellationToken cancellation)
    {
        (_x, _degree, _terms, _factor, _cancellation) = (x, degree, degree + 3, new Cholesky(degree + 1), cancellation);
        (_polynomials, _selfWeights) = (new double[x.Targets.Length * _terms], new double[x.Targets.Length]);
        _windows = Array.ConvertAll(x.Targets, target => x.Window(target, bandwidth));
        int needed = 2 * (degree + 1);
        bool IsFull(int target) => _windows[target].High - _windows[target].Low >= needed;
        for (int first = 0, end; first < x.Targets.Length; first = end)
        {
            end = first + 1;
            while (
                IsFull(first) && end < x.Targets.Length && IsFull(end) && x.Targets[end] - x.Targets[first] < bandwidth
            )
                end++;
            AddRun(
                first,
                end,
                IsFull(first) ? bandwidth : Math.Max(bandwidth, ISmoother.Widening * x.Reach(x.Targets[first], needed))
            );
        }
        SelfWeights = Array.ConvertAll(x.TargetOf, target => _selfWeights[target]);
    }

    public double[] SelfWeights { get; }

    [MethodImpl(Kernels.Hot)]
    public void Apply(ReadOnlySpan<double> values, Span<double> result, bool squared = false)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(_x.Knots.Length + _x.Targets.Length);
        Span<double> atKnots = rented.AsSpan(0, _x.Knots.Length),
            atTargets = rented.AsSpan(_x.Knots.Length);
        atKnots.Clear();
        for (int d = 0; d < values.Length; d++)
        {
            if (_x.KnotOf[d] >= 0)
                atKnots[_x.KnotOf[d]] += values[d];
        }
        Span<double> scratch = stackalloc double[2 * (squared ? 2 * _terms - 1 : _terms)];
        foreach (Run run in _runs)
        {
            if (run.End - run.First == 1)
            {
                atTargets[run.First] = SumDirectly(run, atKnots, squared);
                continue;
            }
            var sums = new PowerSums(_x.Knots, atKnots, run.Centre, run.Scale, _windows[run.First].Low, scratch);
            for (int target = run.First; target < run.End; target++)
            {
                sums.MoveTo(_windows[target].Low, _windows[target].High);
                ReadOnlySpan<double> row = _polynomials.AsSpan(target * _terms, _terms);
                double total = 0;
                for (int j = 0; j < row.Length; j++)
                {
                    for (int k = 0; k < (squared ? row.Length : 1); k++)
                        total += row[j] * (squared ? row[k] : 1) * sums[j + k];
                }
                atTargets[target] = total;
            }
        }
        for (int d = 0; d < result.Length; d++)
            result[d] = atTargets[_x.TargetOf[d]];
        ArrayPool<double>.Shared.Return(rented);
    }

    private void AddRun(int first, int end, double halfWidth)
    {
        _cancellation.ThrowIfCancellationRequested();
        if (end - first == 1)
        {
            AddSingle(first, halfWidth);
            return;
        }
        var run = new Run(
            first,
            end,
            (_x.Targets[first] + _x.Targets[end - 1]) / 2,
            Math.Min(halfWidth, _x.Targets[^1] - _x.Targets[0])
        );
        if (TrySolve(run, halfWidth, LargestAmplification))
        {
            _runs.Add(run);
            return;
        }
        AddRun(first, (first + end) / 2, halfWidth);
        AddRun((first + end) / 2, end, halfWidth);
    }

    /// <summary>A target alone, centred on its window. Values too close to tell apart count as too few: it is widened.</summary>
    private void AddSingle(int target, double halfWidth)
    {
        for (int attempt = 0; attempt < 200; attempt++, halfWidth *= 1.5)
        {
            (int low, int high) = _windows[target] = _x.Window(_x.Targets[target], halfWidth);
            var run = new Run(target, target + 1, _x.Knots[(low + high) / 2], _x.Knots[high - 1] - _x.Knots[low]);
            if (
                TrySolve(run, halfWidth, double.PositiveInfinity)
                && Math.Abs(SumDirectly(run, _x.Counts, squared: false) - 1) < 1e-7
            )
            {
                _runs.Add(run);
                return;
            }
        }
        throw LocalModel.Singular();
    }

    /// <summary>Each target's row: K(t)·a(t), where (Σ K t^(j+k))·a = (t₀ʲ).</summary>
    [MethodImpl(Kernels.Hot)]
    private bool TrySolve(Run run, double halfWidth, double largestAmplification)
    {
        int size = _degree + 1;
        Span<double> scratch = stackalloc double[2 * (2 * _terms - 1)],
            matrix = stackalloc double[size * size],
            a = stackalloc double[size];
        var sums = new PowerSums(_x.Knots, _x.Counts, run.Centre, run.Scale, _windows[run.First].Low, scratch);
        double k2 = -(run.Scale / halfWidth) * (run.Scale / halfWidth);
        for (int target = run.First; target < run.End; target++)
        {
            sums.MoveTo(_windows[target].Low, _windows[target].High);
            double t0 = (_x.Targets[target] - run.Centre) / run.Scale,
                k0 = 1 + k2 * t0 * t0,
                k1 = -2 * k2 * t0;
            for (int j = 0; j < size; j++)
            {
                a[j] = j == 0 ? 1 : a[j - 1] * t0;
                for (int k = 0; k <= j; k++)
                    matrix[j * size + k] = k0 * sums[j + k] + k1 * sums[j + k + 1] + k2 * sums[j + k + 2];
            }
            if (!_factor.TryFactor(matrix, size))
                return false;
            _factor.Solve(a);

            Span<double> row = _polynomials.AsSpan(target * _terms, _terms);
            double bound = 0;
            for (int j = 0; j < _terms; j++)
            {
                row[j] =
                    (j < size ? k0 * a[j] : 0)
                    + (j >= 1 && j <= size ? k1 * a[j - 1] : 0)
                    + (j >= 2 ? k2 * a[j - 2] : 0);
                bound += Math.Abs(row[j]) * Math.Sqrt(sums.Entered(2 * j));
            }
            // Σ Pᵢⱼ² is at least 1/n, and its rounding error about ε·bound².
            if (!(bound * bound * sums[0] <= largestAmplification))
                return false;
            _selfWeights[target] = Horner(a, t0);
        }
        return true;
    }

    [MethodImpl(Kernels.Hot)]
    private double SumDirectly(Run run, ReadOnlySpan<double> atKnots, bool squared)
    {
        double total = 0;
        for (int knot = _windows[run.First].Low; knot < _windows[run.First].High; knot++)
        {
            double weight = Horner(
                _polynomials.AsSpan(run.First * _terms, _terms),
                (_x.Knots[knot] - run.Centre) / run.Scale
            );
            total += atKnots[knot] * (squared ? weight * weight : weight);
        }
        return total;
    }

    private static double Horner(ReadOnlySpan<double> coefficients, double t)
    {
        double value = 0;
        for (int k = coefficients.Length - 1; k >= 0; k--)
            value = value * t + coefficients[k];
        return value;
    }

    private readonly record struct Run(int First, int End, double Centre, double Scale);
}
