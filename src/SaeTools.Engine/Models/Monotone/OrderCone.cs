using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>One monotone term's current curve, and the pool-adjacent-violators step that improves it.</summary>
internal sealed class OrderCone(MonotoneTerm term)
{
    /// <summary>Σw over each knot's areas.</summary>
    private readonly double[] _knotWeights = new double[term.KnotCount];

    /// <summary>Σw·(partial residual) over each knot's areas.</summary>
    private readonly double[] _knotSums = new double[term.KnotCount];

    /// <summary>What the last improvement added to each level.</summary>
    private readonly double[] _change = new double[term.KnotCount];

    /// <summary>A pool is a run of knots with one level. It ends before the knot given here.</summary>
    private readonly int[] _poolEnds = new int[term.KnotCount];
    private readonly double[] _poolWeights = new double[term.KnotCount];
    private readonly double[] _poolSums = new double[term.KnotCount];

    /// <summary>The ends of the pools that the last improvement found, which the next may try first.</summary>
    private readonly int[] _lastEnds = new int[term.KnotCount];
    private int _lastPools;
    private bool _reusesPools;

    /// <summary>The curve's value at each knot.</summary>
    public double[] Levels { get; } = new double[term.KnotCount];

    /// <summary>Makes the curve 0, and forgets all that earlier data left.</summary>
    /// <param name="reusesPools">Tries the last pools first, which is quicker and changes only the rounding.</param>
    public void Reset(bool reusesPools)
    {
        Array.Clear(Levels);
        _reusesPools = reusesPools;
        _lastPools = 0;
    }

    [MethodImpl(Kernels.Hot)]
    public void Weigh(double[] weights)
    {
        Array.Clear(_knotWeights);
        int[] knot = term.Knot;
        for (int d = 0; d < knot.Length; d++)
            _knotWeights[knot[d]] += weights[d];
    }

    /// <summary>Refits the curve to its partial residuals, updates the residuals, and returns Σw·(change)².</summary>
    [MethodImpl(Kernels.Hot)]
    public double Improve(ReadOnlySpan<double> weights, Span<double> residual)
    {
        int[] knot = term.Knot;
        double[] sums = _knotSums;
        weights = weights[..knot.Length];
        residual = residual[..knot.Length];
        Kernels.Multiply(Levels, _knotWeights, sums);
        for (int d = 0; d < knot.Length; d++)
            sums[knot[d]] += weights[d] * residual[d];

        double moved = SetLevels(Pool());
        double[] change = _change;
        for (int d = 0; d < knot.Length; d++)
            residual[d] -= change[knot[d]];
        return moved;
    }

    /// <summary>Moves the curve by the given change at each knot, whether or not it stays monotone.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Move(double factor, double[] change, double[] residual)
    {
        int[] knot = term.Knot;
        Kernels.AddScaled(Levels, factor, change, Levels);
        for (int d = 0; d < knot.Length; d++)
            residual[d] -= factor * change[knot[d]];
    }

    /// <summary>Moves the curve further along its last change.</summary>
    public void Extrapolate(double factor, double[] residual) => Move(factor, _change, residual);

    [MethodImpl(Kernels.Hot)]
    public int Jumps(double smallest)
    {
        int jumps = 0;
        for (int k = 1; k < Levels.Length; k++)
            jumps += Levels[k] - Levels[k - 1] > smallest ? 1 : 0;
        return jumps;
    }

    public void Interpolate(double[] synthetic)
    {
        foreach (int d in term.Between)
        {
            int below = term.Knot[d];
            synthetic[d] += term.Fraction[d] * (Levels[below + 1] - Levels[below]);
        }
    }

    /// <summary>Gives each pool its mean, and returns Σw·(change)².</summary>
    [MethodImpl(Kernels.Hot)]
    private double SetLevels(int pools)
    {
        double moved = 0;
        int start = 0;
        for (int pool = 0; pool < pools; pool++)
        {
            double level = _poolSums[pool] / _poolWeights[pool];
            Span<double> levels = Levels.AsSpan(start.._poolEnds[pool]);
            Span<double> change = _change.AsSpan(start, levels.Length);
            ReadOnlySpan<double> weights = _knotWeights.AsSpan(start, levels.Length);
            for (int k = 0; k < levels.Length; k++)
            {
                double shift = level - levels[k];
                moved += weights[k] * shift * shift;
                change[k] = shift;
                levels[k] = level;
            }
            start = _poolEnds[pool];
        }
        return moved;
    }

    /// <summary>Pools neighbours until their means rise, and returns the number of pools.</summary>
    [MethodImpl(Kernels.Hot)]
    private int Pool()
    {
        int pools = 0;
        int start = 0;
        foreach (int end in _lastEnds.AsSpan(0, _lastPools))
        {
            double sum = Kernels.Sum(_knotSums.AsSpan(start..end));
            double weight = Kernels.Sum(_knotWeights.AsSpan(start..end));
            pools = HoldsTogether(start, end, sum / weight)
                ? Add(pools, sum, weight, end)
                : AddKnots(pools, start, end);
            start = end;
        }
        pools = AddKnots(pools, start, _knotSums.Length);

        _lastPools = _reusesPools ? pools : 0;
        Array.Copy(_poolEnds, _lastEnds, _lastPools);
        return pools;
    }

    /// <summary>A run of knots ends up in one pool if no first part of it has a lower mean than the whole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HoldsTogether(int start, int end, double mean)
    {
        ReadOnlySpan<double> sums = _knotSums.AsSpan(start..(end - 1));
        ReadOnlySpan<double> weights = _knotWeights.AsSpan(start, sums.Length);
        double excess = 0;
        for (int k = 0; k < sums.Length; k++)
        {
            excess += sums[k] - mean * weights[k];
            if (excess < 0)
                return false;
        }
        return true;
    }

    [MethodImpl(Kernels.Hot)]
    private int AddKnots(int pools, int start, int end)
    {
        for (int k = start; k < end; k++)
            pools = Add(pools, _knotSums[k], _knotWeights[k], k + 1);
        return pools;
    }

    /// <summary>Adds a pool, merges it with those before it whose means are no lower, and returns the count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(int pools, double sum, double weight, int end)
    {
        double[] poolSums = _poolSums;
        double[] poolWeights = _poolWeights;
        // The means are compared by cross-multiplying, to spare a division.
        while (pools > 0 && poolSums[pools - 1] * weight >= sum * poolWeights[pools - 1])
        {
            pools--;
            sum += poolSums[pools];
            weight += poolWeights[pools];
        }
        poolSums[pools] = sum;
        poolWeights[pools] = weight;
        _poolEnds[pools] = end;
        return pools + 1;
    }
}
