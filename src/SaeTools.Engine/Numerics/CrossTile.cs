using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static SaeTools.Engine.Numerics.Kernels;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// Σ (w · a) · b for two columns a and two columns b. Reading memory is what limits <see cref="Dot"/>, and the four
/// sums share their reads. They are added in its order, so the bits are the same. The weights set the length.
/// </summary>
internal readonly ref struct CrossTile(
    ReadOnlySpan<double> weights,
    ReadOnlySpan<double> a0,
    ReadOnlySpan<double> a1,
    ReadOnlySpan<double> b0,
    ReadOnlySpan<double> b1
)
{
    /// <summary><see cref="Dot"/> deals the vectors out to so many running sums.</summary>
    private const int Strands = 4;

    private readonly ReadOnlySpan<double> _weights = weights;
    private readonly ReadOnlySpan<double> _a0 = a0[..weights.Length];
    private readonly ReadOnlySpan<double> _a1 = a1[..weights.Length];
    private readonly ReadOnlySpan<double> _b0 = b0[..weights.Length];
    private readonly ReadOnlySpan<double> _b1 = b1[..weights.Length];

    /// <param name="sums">Gets those of a₀b₀, a₀b₁, a₁b₀ and a₁b₁.</param>
    [MethodImpl(Hot)]
    public void Sum(Span<double> sums)
    {
        int vectors = _weights.Length / Width;
        int dealt = vectors - vectors % Strands;
        Span<Lanes> strand0 = [default, default, default, default];
        Span<Lanes> strand1 = [default, default, default, default];
        Span<Lanes> strand2 = [default, default, default, default];
        Span<Lanes> strand3 = [default, default, default, default];
        Add(0, dealt, Strands, strand0);
        Add(1, dealt, Strands, strand1);
        Add(2, dealt, Strands, strand2);
        Add(3, dealt, Strands, strand3);
        Add(dealt, vectors, 1, strand0);
        for (int pair = 0; pair < strand0.Length; pair++)
            sums[pair] = Total(strand0[pair] + strand1[pair] + (strand2[pair] + strand3[pair]));

        for (int i = Width * vectors; i < _weights.Length; i++)
        {
            sums[0] += _weights[i] * _a0[i] * _b0[i];
            sums[1] += _weights[i] * _a0[i] * _b1[i];
            sums[2] += _weights[i] * _a1[i] * _b0[i];
            sums[3] += _weights[i] * _a1[i] * _b1[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Lanes First(ReadOnlySpan<double> values) =>
        ref Unsafe.As<double, Lanes>(ref MemoryMarshal.GetReference(values));

    /// <summary>
    /// Adds the vectors from, from + step and so on, before the end. The constructor has checked the lengths.
    /// </summary>
    [MethodImpl(Hot)]
    private void Add(nint from, nint end, nint step, Span<Lanes> strand)
    {
        ref Lanes w = ref First(_weights);
        ref Lanes a0 = ref First(_a0);
        ref Lanes a1 = ref First(_a1);
        ref Lanes b0 = ref First(_b0);
        ref Lanes b1 = ref First(_b1);
        Lanes sum00 = strand[0];
        Lanes sum01 = strand[1];
        Lanes sum10 = strand[2];
        Lanes sum11 = strand[3];
        for (nint i = from; i < end; i += step)
        {
            Lanes weight = Unsafe.Add(ref w, i);
            Lanes left0 = weight * Unsafe.Add(ref a0, i);
            Lanes left1 = weight * Unsafe.Add(ref a1, i);
            Lanes right0 = Unsafe.Add(ref b0, i);
            Lanes right1 = Unsafe.Add(ref b1, i);
            sum00 += left0 * right0;
            sum01 += left0 * right1;
            sum10 += left1 * right0;
            sum11 += left1 * right1;
        }
        strand[0] = sum00;
        strand[1] = sum01;
        strand[2] = sum10;
        strand[3] = sum11;
    }
}
