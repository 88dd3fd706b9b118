using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Robust;

/// <summary>
/// The point nearest to p, in a metric H, whose first few coordinates are at least 0 while the others are free. It is
/// p + H⁻¹λ. Each set of coordinates is tried at 0, and of those whose multipliers λ are at least 0, the one that moves
/// farthest is right. That is exact however narrow the metric, and allocates nothing.
/// </summary>
internal sealed class BoundProjection(int size, int bounded)
{
    private readonly Cholesky _factor = new(size);
    private readonly Cholesky _heldFactor = new(bounded);
    private readonly double[] _inverse = new double[size * size];
    private readonly double[] _equations = new double[bounded * bounded];
    private readonly double[] _trial = new double[bounded];
    private readonly double[] _multipliers = new double[bounded];

    /// <param name="metric">Positive definite.</param>
    public void Project(ReadOnlySpan<double> metric, Span<double> point)
    {
        if (HasNoNegative(point[..bounded]) || !_factor.TryFactor(metric, size))
            return;
        _factor.Invert(_inverse, size);
        Array.Clear(_multipliers);
        double farthest = 0;
        for (int held = 1; held < 1 << bounded; held++)
        {
            if (!TryHold(held, point) || !HasNoNegative(_trial))
                continue;
            double squaredDistance = -Kernels.Dot(_trial, point);
            if (squaredDistance <= farthest)
                continue;
            farthest = squaredDistance;
            _trial.CopyTo(_multipliers, 0);
        }

        for (int b = 0; b < bounded; b++)
            Kernels.AddScaled(point, _multipliers[b], _inverse.AsSpan(b * size, size), point);
        for (int b = 0; b < bounded; b++)
            point[b] = _multipliers[b] > 0 ? 0 : Math.Max(0, point[b]);
    }

    private static bool HasNoNegative(ReadOnlySpan<double> values)
    {
        bool hasNone = true;
        foreach (double value in values)
            hasNone &= value >= 0;
        return hasNone;
    }

    /// <summary>Solves H⁻¹λ = −p in the held coordinates, with λ = 0 in the others.</summary>
    /// <param name="held">A bit for each bounded coordinate.</param>
    private bool TryHold(int held, ReadOnlySpan<double> point)
    {
        bool IsHeld(int b) => (held >> b & 1) == 1;
        for (int row = 0; row < bounded; row++)
        {
            _trial[row] = IsHeld(row) ? -point[row] : 0;
            for (int column = 0; column < bounded; column++)
            {
                bool isKept = row == column || (IsHeld(row) && IsHeld(column));
                _equations[row * bounded + column] = isKept ? _inverse[row * size + column] : 0;
            }
        }
        if (!_heldFactor.TryFactor(_equations, bounded))
            return false;
        _heldFactor.Solve(_trial);
        return true;
    }
}
