using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>One thread's factor of an effect's precision Q(ρ), whose inverse is the effect's covariance K.</summary>
internal sealed class EffectPrior
{
    private readonly EffectPrecision _precision;
    private readonly CancellationToken _cancellation;
    private readonly SparseFactor _factor;
    private readonly SelectedInverse _inverse;
    private bool _isInverted;

    /// <summary>NaN while there is no factor.</summary>
    private double _rho = double.NaN;

    public EffectPrior(EffectPrecision precision, CancellationToken cancellation)
    {
        _precision = precision;
        _cancellation = cancellation;
        _factor = new SparseFactor(precision.Pattern);
        _inverse = new SelectedInverse(_factor);
    }

    public double LogDeterminant => _factor.LogDeterminant;

    /// <summary>K, by the slots of the precision's own pattern.</summary>
    public double[] Covariance
    {
        get
        {
            if (!_isInverted)
                _inverse.Compute(_cancellation);
            _isInverted = true;
            return _inverse.Values;
        }
    }

    public bool TrySet(double rho)
    {
        if (rho == _rho)
            return true;
        _rho = rho;
        _isInverted = false;
        Array.Clear(_factor.Values);
        AddTo(_factor.Values, _precision.Slots);
        bool isFactored = _factor.TryFactor(_cancellation);
        _rho = isFactored ? rho : double.NaN;
        return isFactored;
    }

    /// <summary>Adds Q to a matrix, in which its entries have the given slots.</summary>
    [MethodImpl(Kernels.Hot)]
    public void AddTo(double[] matrix, int[] slots)
    {
        PrecisionEntry[] entries = _precision.Entries;
        for (int e = 0; e < entries.Length; e++)
            matrix[slots[e]] += entries[e].At(_rho);
    }

    /// <summary>w'Qw.</summary>
    [MethodImpl(Kernels.Hot)]
    public double Form(ReadOnlySpan<double> w)
    {
        double form = 0;
        foreach (ref readonly PrecisionEntry entry in _precision.Entries.AsSpan())
            form += entry.Copies * entry.At(_rho) * w[entry.A] * w[entry.B];
        return form;
    }

    /// <summary>tr(A · ∂Q/∂ρ) for a symmetric A, in which Q's entries have the given slots.</summary>
    [MethodImpl(Kernels.Hot)]
    public double SlopeTrace(double[] matrix, int[] slots)
    {
        PrecisionEntry[] entries = _precision.Entries;
        double trace = 0;
        for (int e = 0; e < entries.Length; e++)
            trace += entries[e].Copies * entries[e].SlopeAt(_rho) * matrix[slots[e]];
        return trace;
    }

    /// <summary>result = ∂Q/∂ρ · w.</summary>
    [MethodImpl(Kernels.Hot)]
    public void MultiplyBySlope(ReadOnlySpan<double> w, Span<double> result)
    {
        result.Clear();
        foreach (ref readonly PrecisionEntry entry in _precision.Entries.AsSpan())
        {
            double slope = entry.SlopeAt(_rho);
            result[entry.A] += slope * w[entry.B];
            if (entry.A != entry.B)
                result[entry.B] += slope * w[entry.A];
        }
    }

    /// <summary>Replaces w by Kw.</summary>
    public void MultiplyByCovariance(Span<double> w) => _factor.Solve(w);

    /// <summary>w = KF'z for standard normal z, whose covariance is KF'FK = K.</summary>
    public void Draw(ref NormalStream stream, Span<double> w)
    {
        w.Clear();
        for (int row = 0; row < _precision.Contrasts.Count; row++)
        {
            (int[] variables, double[] weights, double[]? slopes) = _precision.Contrasts[row];
            double z = stream.Next();
            for (int i = 0; i < variables.Length; i++)
                w[variables[i]] += z * (weights[i] + _rho * (slopes?[i] ?? 0));
        }
        MultiplyByCovariance(w);
    }
}
