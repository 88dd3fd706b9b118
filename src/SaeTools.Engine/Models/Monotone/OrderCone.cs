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
        int[] knot = term.Knot;
        double[] sums = _knotSums;
        double[] levels = Levels;
        double[] change = _change;
        Kernels.Multiply(levels, _knotWeights, sums);
        for (int d = 0; d < knot.Length; d++)
            sums[knot[d]] += weights[d] * residual[d];

        int pools = Pool();
        double moved = 0;
        int start = 0;
        for (int pool = 0; pool < pools; pool++)
        {
            double level = _poolSums[pool] / _poolWeights[pool];
            int end = _poolEnds[pool];
            for (int k = start; k < end; k++)
            {
                double shift = level - levels[k];
                moved += _knotWeights[k] * shift * shift;
                change[k] = shift;
                levels[k] = level;
            }
            start = end;
        }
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

    /// <summary>Pools neighbours until their means rise, and returns the number of pools.</summary>
    [MethodImpl(Kernels.Hot)]
    private int Pool()
    {
        double[] poolSums = _poolSums;
        double[] poolWeights = _poolWeights;
        int pools = 0;
        for (int k = 0; k < _knotSums.Length; k++)
        {
            double sum = _knotSums[k];
            double weight = _knotWeights[k];
            // The means are compared by cross-multiplying, to spare a division.
            while (pools > 0 && poolSums[pools - 1] * weight >= sum * poolWeights[pools - 1])
            {
                pools--;
                sum += poolSums[pools];
                weight += poolWeights[pools];
            }
            poolSums[pools] = sum;
            poolWeights[pools] = weight;
            _poolEnds[pools] = k + 1;
            pools++;
        }
        return pools;
    }
}
