using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static SaeTools.Engine.Numerics.Kernels;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// One vector's products with the rows of a matrix. A short <see cref="Dot"/> spends its time in starting and in adding
/// up its lanes, which four rows share here. The additions are in its order, so the bits are the same.
/// </summary>
internal static class RowDots
{
    private const int Rows = 4;

    /// <summary><see cref="Dot"/> deals the vectors out to so many running sums.</summary>
    private const int Strands = 4;

    /// <summary>result[r] = Σᵢ vector[i] · matrix[r · stride + i].</summary>
    [MethodImpl(Hot)]
    public static void Compute(
        ReadOnlySpan<double> vector,
        ReadOnlySpan<double> matrix,
        int stride,
        Span<double> result
    )
    {
        if (result.Length < Rows)
        {
            for (int row = 0; row < result.Length; row++)
                result[row] = Dot(vector, matrix[(row * stride)..]);
            return;
        }

        // This slice is the bounds check of every load below.
        ref double first = ref MemoryMarshal.GetReference(matrix[..((result.Length - 1) * stride + vector.Length)]);

        // The last four step back to end with the last row, and so compute a few rows twice.
        for (int row = 0; row < result.Length; row += Rows)
        {
            int start = Math.Min(row, result.Length - Rows);
            Four(vector, ref Unsafe.Add(ref first, start * stride), (nuint)stride).StoreUnsafe(ref result[start]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Four(ReadOnlySpan<double> vector, ref double rows, nuint stride)
    {
        const int Round = Strands * Width;
        ref double x = ref MemoryMarshal.GetReference(vector);
        nuint length = (nuint)vector.Length;
        nuint dealt = length - length % Round;
        nuint whole = length - length % Width;

        // Two strands at a time, since the processor has too few registers for all four.
        Sums strand0 = default;
        Sums strand1 = default;
        for (nuint i = 0; i < dealt; i += Round)
        {
            strand0.AddProducts(ref x, ref rows, stride, i);
            strand1.AddProducts(ref x, ref rows, stride, i + Width);
        }
        for (nuint i = dealt; i < whole; i += Width)
            strand0.AddProducts(ref x, ref rows, stride, i);
        strand0.Add(strand1);

        Sums strand2 = default;
        Sums strand3 = default;
        for (nuint i = 0; i < dealt; i += Round)
        {
            strand2.AddProducts(ref x, ref rows, stride, i + 2 * Width);
            strand3.AddProducts(ref x, ref rows, stride, i + 3 * Width);
        }
        strand2.Add(strand3);
        strand0.Add(strand2);

        Lanes totals = strand0.Totals();
        for (nuint i = whole; i < length; i++)
            totals += Unsafe.Add(ref x, i) * Column(ref Unsafe.Add(ref rows, i), stride);
        return totals;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Column(ref double top, nuint stride) =>
        Vector256.Create(
            top,
            Unsafe.Add(ref top, stride),
            Unsafe.Add(ref top, 2 * stride),
            Unsafe.Add(ref top, 3 * stride)
        );

    /// <summary>One running sum for each of four rows.</summary>
    private struct Sums
    {
        private Lanes _row0;
        private Lanes _row1;
        private Lanes _row2;
        private Lanes _row3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddProducts(ref double vector, ref double rows, nuint stride, nuint at)
        {
            Lanes x = Vector256.LoadUnsafe(ref vector, at);
            ref double top = ref Unsafe.Add(ref rows, at);
            _row0 += x * Vector256.LoadUnsafe(ref top);
            _row1 += x * Vector256.LoadUnsafe(ref top, stride);
            _row2 += x * Vector256.LoadUnsafe(ref top, 2 * stride);
            _row3 += x * Vector256.LoadUnsafe(ref top, 3 * stride);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(in Sums other)
        {
            _row0 += other._row0;
            _row1 += other._row1;
            _row2 += other._row2;
            _row3 += other._row3;
        }

        /// <summary>The <see cref="Total"/> of each row.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Lanes Totals()
        {
            const byte LowerHalves = 0x20;
            const byte UpperHalves = 0x31;
            if (!Avx.IsSupported)
                return Vector256.Create(Total(_row0), Total(_row1), Total(_row2), Total(_row3));
            Lanes firstPairs = Avx.HorizontalAdd(_row0, _row1);
            Lanes lastPairs = Avx.HorizontalAdd(_row2, _row3);
            return Avx.Permute2x128(firstPairs, lastPairs, LowerHalves)
                + Avx.Permute2x128(firstPairs, lastPairs, UpperHalves);
        }
    }
}
