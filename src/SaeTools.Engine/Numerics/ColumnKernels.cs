using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>Products of tall matrices held as columns, in blocks of rows that stay in the processor's cache.</summary>
internal static class ColumnKernels
{
    public const int BlockRows = 512;

    /// <summary>result[j, k] = Σ w · left[j] · right[k], row-major with the given stride.</summary>
    public static void Cross(
        ReadOnlySpan<double[]> left,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> right,
        Span<double> result,
        int stride
    ) => Cross(left, weights, right, result, stride, isSymmetric: left == right);

    /// <summary>The same for a square result that is known to be symmetric, as X'(V⁻¹X) is.</summary>
    public static void SymmetricCross(
        ReadOnlySpan<double[]> left,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> right,
        Span<double> result
    ) => Cross(left, weights, right, result, stride: left.Length, isSymmetric: true);

    /// <summary>Replaces the columns X by XL'⁻¹: each loses its parts in the earlier ones, and is scaled.</summary>
    [MethodImpl(Kernels.Hot)]
    public static void DivideByFactor(ReadOnlySpan<double[]> columns, Cholesky factor)
    {
        Span<double> buffer = stackalloc double[BlockRows];
        int rows = columns.IsEmpty ? 0 : columns[0].Length;
        for (int start = 0; start < rows; start += BlockRows)
        {
            Span<double> left = buffer[..Math.Min(BlockRows, rows - start)];
            for (int j = 0; j < columns.Length; j++)
            {
                ReadOnlySpan<double> lower = factor.LowerRow(j);
                Span<double> column = columns[j].AsSpan(start, left.Length);
                CombineBlock(columns[..j], lower, start, left);
                Kernels.AddScaled(column, -1, left, left);
                column.Clear();
                Kernels.AddScaled(column, 1 / lower[j], left, column);
            }
        }
    }

    [MethodImpl(Kernels.Hot)]
    private static void Cross(
        ReadOnlySpan<double[]> left,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> right,
        Span<double> result,
        int stride,
        bool isSymmetric
    )
    {
        for (int j = 0; j < left.Length; j++)
            result.Slice(j * stride, right.Length).Clear();
        Span<double> buffer = stackalloc double[BlockRows];
        for (int start = 0; start < weights.Length; start += BlockRows)
        {
            ReadOnlySpan<double> block = weights.Slice(start, Math.Min(BlockRows, weights.Length - start));
            for (int j = 0; j < left.Length; j += 2)
            {
                int first = isSymmetric ? j : 0;
                Span<double> sums = result[(j * stride + first)..];
                if (j + 1 < left.Length)
                    AddTwoRows(left[j], left[j + 1], block, start, right[first..], sums, sums[stride..]);
                else
                    AddRow(left[j], block, start, right[first..], sums, buffer);
            }
        }
        if (!isSymmetric)
            return;
        for (int j = 0; j < left.Length; j++)
        {
            for (int k = 0; k < j; k++)
                result[j * stride + k] = result[k * stride + j];
        }
    }

    /// <summary>result = Σ coefficients[j] · columns[j].</summary>
    [MethodImpl(Kernels.Hot)]
    public static void Combine(ReadOnlySpan<double[]> columns, ReadOnlySpan<double> coefficients, Span<double> result)
    {
        for (int start = 0; start < result.Length; start += BlockRows)
            CombineBlock(columns, coefficients, start, result.Slice(start, Math.Min(BlockRows, result.Length - start)));
    }

    /// <summary>
    /// For each row, left' · matrix · right. The matrix must be symmetric if the two sides are the same.
    /// </summary>
    [MethodImpl(Kernels.Hot)]
    public static void Forms(
        ReadOnlySpan<double[]> left,
        ReadOnlySpan<double> matrix,
        int stride,
        ReadOnlySpan<double[]> right,
        Span<double> result
    )
    {
        bool isSymmetric = left == right;
        Span<double> buffer = stackalloc double[BlockRows];
        Span<double> factors = stackalloc double[right.Length];
        for (int start = 0; start < result.Length; start += BlockRows)
        {
            Span<double> block = result.Slice(start, Math.Min(BlockRows, result.Length - start));
            Span<double> inner = buffer[..block.Length];
            block.Clear();
            for (int j = 0; j < left.Length; j++)
            {
                int first = isSymmetric ? j : 0;
                for (int k = first; k < right.Length; k++)
                {
                    // An entry above the diagonal stands for its mirror image too.
                    int copies = isSymmetric && k > j ? 2 : 1;
                    factors[k] = copies * matrix[j * stride + k];
                }
                CombineBlock(right[first..], factors[first..], start, inner);
                Kernels.AddProduct(block, inner, left[j].AsSpan(start), block);
            }
        }
    }

    /// <summary>Σ coefficients[j] · columns[j], for the block of rows that begins at that start.</summary>
    [MethodImpl(Kernels.Hot)]
    private static void CombineBlock(
        ReadOnlySpan<double[]> columns,
        ReadOnlySpan<double> coefficients,
        int start,
        Span<double> block
    )
    {
        block.Clear();
        int j = 0;
        for (; j + 2 < columns.Length; j += 3)
            Kernels.AddThreeScaled(
                block,
                coefficients[j..],
                columns[j].AsSpan(start),
                columns[j + 1].AsSpan(start),
                columns[j + 2].AsSpan(start)
            );
        for (; j < columns.Length; j++)
            Kernels.AddScaled(block, coefficients[j], columns[j].AsSpan(start), block);
    }

    /// <summary>Adds Σ w · left · right[k] to sums[k], over the block of weights that begins at that start.</summary>
    [MethodImpl(Kernels.Hot)]
    private static void AddRow(
        double[] left,
        ReadOnlySpan<double> weights,
        int start,
        ReadOnlySpan<double[]> right,
        Span<double> sums,
        Span<double> buffer
    )
    {
        Span<double> weighted = buffer[..weights.Length];
        Kernels.Multiply(weights, left.AsSpan(start), weighted);
        for (int k = 0; k < right.Length; k++)
            sums[k] += Kernels.Dot(weighted, right[k].AsSpan(start));
    }

    /// <summary>The same for two left columns at once.</summary>
    [MethodImpl(Kernels.Hot)]
    private static void AddTwoRows(
        double[] upper,
        double[] lower,
        ReadOnlySpan<double> weights,
        int start,
        ReadOnlySpan<double[]> right,
        Span<double> upperSums,
        Span<double> lowerSums
    )
    {
        Span<double> tile = [0, 0, 0, 0];
        for (int k = 0; k < right.Length; k += 2)
        {
            // An odd last column is paired with itself.
            int next = Math.Min(k + 1, right.Length - 1);
            new CrossTile(
                weights,
                upper.AsSpan(start),
                lower.AsSpan(start),
                right[k].AsSpan(start),
                right[next].AsSpan(start)
            ).Sum(tile);
            upperSums[k] += tile[0];
            lowerSums[k] += tile[2];
            if (next == k)
                continue;
            upperSums[next] += tile[1];
            lowerSums[next] += tile[3];
        }
    }
}
