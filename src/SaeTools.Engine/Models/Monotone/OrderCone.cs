using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Monotone;

/// <summary>One monotone term's current curve, and the pool-adjacent-violators step that improves it.</summary>
internal sealed class OrderCone(MonotoneTerm term)
{
    private readonly double[] _knotWeights = new double[term.KnotCount],
        _sums = new double[term.KnotCount];
    private readonly double[] _poolWeights = new double[term.KnotCount],
        _poolSums = new double[term.KnotCount];
    private readonly int[] _poolEnds = new int[term.KnotCount];

    /// <summary>The curve's value at each knot.</summary>
    public double[] Levels { get; } = new double[term.KnotCount];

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
    public double Improve(double[] weights, double[] residual)
    {
        (int[] knot, double[] sums, double[] levels) = (term.Knot, _sums, Levels);
        Kernels.Multiply(levels, _knotWeights, sums);
        for (int d = 0; d < knot.Length; d++)
            sums[knot[d]] += weights[d] * residual[d];

        double moved = 0;
        for (int pools = Pool(), pool = 0, k = 0; pool < pools; pool++)
        {
            double level = _poolSums[pool] / _poolWeights[pool];
            for (; k < _poolEnds[pool]; k++)
            {
                double change = sums[k] = level - levels[k];
                moved += _knotWeights[k] * change * change;
                levels[k] = level;
            }
        }
        for (int d = 0; d < knot.Length; d++)
            residual[d] -= sums[knot[d]];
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
    public void Extrapolate(double factor, double[] residual) => Move(factor, _sums, residual);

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
            synthetic[d] += term.Fraction[d] * (Levels[term.Knot[d] + 1] - Levels[term.Knot[d]]);
    }

    /// <summary>Pools neighbours until their means rise. Means are compared by cross-multiplying, to spare a division.</summary>
    [MethodImpl(Kernels.Hot)]
    private int Pool()
    {
        (double[] sums, double[] weights, double[] poolSums, double[] poolWeights) = (
            _sums,
            _knotWeights,
            _poolSums,
            _poolWeights
        );
        int pools = 0;
        for (int k = 0; k < sums.Length; k++)
        {
            double sum = sums[k],
                weight = weights[k];
            while (pools > 0 && poolSums[pools - 1] * weight >= sum * poolWeights[pools - 1])
            {
                pools--;
                (sum, weight) = (sum + poolSums[pools], weight + poolWeights[pools]);
            }
            (poolSums[pools], poolWeights[pools], _poolEnds[pools]) = (sum, weight, k + 1);
            pools++;
        }
        return pools;
    }
}
