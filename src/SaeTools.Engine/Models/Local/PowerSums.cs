using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Models.Local;

/// <summary>Σ value·tᵏ over a window of knots that only moves right, with t = (x − centre)/scale.</summary>
internal ref struct PowerSums
{
    private readonly double[] _knots;
    private readonly ReadOnlySpan<double> _values;
    private readonly double _centre;
    private readonly double _inverseScale;

    // The window's sums are those of the knots that have entered it, less those of the knots that have left.
    private readonly Span<double> _entered;
    private readonly Span<double> _left;
    private int _low;
    private int _high;

    /// <param name="scratch">Twice as long as the number of powers.</param>
    public PowerSums(
        double[] knots,
        ReadOnlySpan<double> values,
        double centre,
        double scale,
        int start,
        Span<double> scratch
    )
    {
        scratch.Clear();
        _knots = knots;
        _centre = centre;
        _inverseScale = 1 / scale;
        _low = start;
        _high = start;
        _values = values;
        _entered = scratch[..(scratch.Length / 2)];
        _left = scratch[(scratch.Length / 2)..];
    }

    public readonly double this[int power] => _entered[power] - _left[power];

    /// <summary>The sum over every knot that has entered, which bounds the rounding in the window's.</summary>
    public readonly double Entered(int power) => _entered[power];

    [MethodImpl(Numerics.Kernels.Hot)]
    public void MoveTo(int low, int high)
    {
        for (; _high < high; _high++)
            Add(_high, _entered);
        for (; _low < low; _low++)
            Add(_low, _left);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void Add(int knot, Span<double> sums)
    {
        double t = (_knots[knot] - _centre) * _inverseScale;
        double term = _values[knot];
        for (int k = 0; k < sums.Length; k++)
        {
            sums[k] += term;
            term *= t;
        }
    }
}
