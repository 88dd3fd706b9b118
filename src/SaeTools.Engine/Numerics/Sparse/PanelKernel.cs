using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Numerics.Sparse;

/// <summary>The small dense products in which a sparse factorisation and its inverse spend their time.</summary>
internal static class PanelKernel
{
    private const int Narrow = 4;
    private const int Wide = 16;

    /// <summary>result[i] = Σⱼ weights[j] · matrix[j · stride + i].</summary>
    [MethodImpl(Kernels.Hot)]
    public static void Combine(
        ReadOnlySpan<double> matrix,
        int stride,
        ReadOnlySpan<double> weights,
        Span<double> result
    )
    {
        if (weights.IsEmpty)
        {
            result.Clear();
            return;
        }
        // This slice is the bounds check of every load below.
        ref double first = ref MemoryMarshal.GetReference(matrix[..((weights.Length - 1) * stride + result.Length)]);
        int rows = result.Length;

        // The last block steps back to end with the last row, and so computes a few rows twice.
        if (rows >= Wide)
        {
            for (int row = 0; row < rows; row += Wide)
            {
                int start = Math.Min(row, rows - Wide);
                CombineWide(ref Unsafe.Add(ref first, start), stride, weights, ref result[start]);
            }
        }
        else if (rows >= Narrow)
        {
            for (int row = 0; row < rows; row += Narrow)
            {
                int start = Math.Min(row, rows - Narrow);
                CombineNarrow(ref Unsafe.Add(ref first, start), stride, weights, ref result[start]);
            }
        }
        else
        {
            for (int row = 0; row < rows; row++)
            {
                double sum = 0;
                for (int j = 0; j < weights.Length; j++)
                    sum += weights[j] * Unsafe.Add(ref first, j * stride + row);
                result[row] = sum;
            }
        }
    }

    /// <summary>For a few values, where <see cref="Kernels.Dot"/> would spend its time in getting ready.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ShortDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CombineWide(ref double first, int stride, ReadOnlySpan<double> weights, ref double result)
    {
        Lanes sum0 = default;
        Lanes sum1 = default;
        Lanes sum2 = default;
        Lanes sum3 = default;
        for (int j = 0; j < weights.Length; j++)
        {
            ref double column = ref Unsafe.Add(ref first, j * stride);
            Lanes weight = Vector256.Create(weights[j]);
            sum0 += weight * Vector256.LoadUnsafe(ref column, 0);
            sum1 += weight * Vector256.LoadUnsafe(ref column, 4);
            sum2 += weight * Vector256.LoadUnsafe(ref column, 8);
            sum3 += weight * Vector256.LoadUnsafe(ref column, 12);
        }
        sum0.StoreUnsafe(ref result, 0);
        sum1.StoreUnsafe(ref result, 4);
        sum2.StoreUnsafe(ref result, 8);
        sum3.StoreUnsafe(ref result, 12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CombineNarrow(ref double first, int stride, ReadOnlySpan<double> weights, ref double result)
    {
        Lanes sum = default;
        for (int j = 0; j < weights.Length; j++)
            sum += Vector256.Create(weights[j]) * Vector256.LoadUnsafe(ref Unsafe.Add(ref first, j * stride));
        sum.StoreUnsafe(ref result);
    }
}
