using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// A reusable factor L of a small row-major matrix LL'. MathNet's allocates on every call, and a bootstrap makes
/// millions.
/// </summary>
internal sealed class Cholesky(int size)
{
    private readonly double[] _lower = new double[size * size];

    /// <summary>Row j holds column j of L⁻¹, which is 0 before j.</summary>
    private readonly double[] _inverseColumns = new double[size * size];

    /// <summary>Factors the leading block of the matrix; false if that is not positive definite.</summary>
    [MethodImpl(Kernels.Hot)]
    public bool TryFactor(ReadOnlySpan<double> matrix, int stride)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = Row(i);
            for (int j = 0; j < i; j++)
            {
                double explained = Kernels.Dot(row[..j], Row(j));
                row[j] = (matrix[i * stride + j] - explained) / Diagonal(j);
            }
            double pivot = matrix[i * stride + i] - Kernels.Dot(row[..i], row);
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return false;
            row[i] = Math.Sqrt(pivot);
        }
        return true;
    }

    /// <summary>The log determinant of the leading block of that order.</summary>
    public double LogDeterminant(int order)
    {
        double sum = 0;
        for (int i = 0; i < order; i++)
            sum += Math.Log(Diagonal(i));
        return 2 * sum;
    }

    /// <summary>Replaces b by (LL')⁻¹b: forward through L, then back through L'.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < size; i++)
            vector[i] = (vector[i] - Kernels.Dot(vector[..i], Row(i))) / Diagonal(i);
        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] /= Diagonal(i);
            Kernels.AddScaled(vector[..i], -vector[i], Row(i), vector);
        }
    }

    public double[] Inverse()
    {
        double[] inverse = new double[size * size];
        Invert(inverse, size);
        return inverse;
    }

    /// <summary>
    /// Inverts the leading block of that order, as L⁻¹'L⁻¹, into the same corner of a full-size matrix.
    /// </summary>
    [MethodImpl(Kernels.Hot)]
    public void Invert(Span<double> inverse, int order)
    {
        for (int j = 0; j < order; j++)
        {
            Span<double> column = _inverseColumns.AsSpan(j * size, order);
            column[j] = 1 / Diagonal(j);
            for (int i = j + 1; i < order; i++)
                column[i] = -Kernels.Dot(column[j..i], Row(i)[j..]) / Diagonal(i);
            for (int k = 0; k <= j; k++)
            {
                double entry = Kernels.Dot(column[j..], _inverseColumns.AsSpan(k * size + j));
                inverse[j * size + k] = entry;
                inverse[k * size + j] = entry;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int i) => _lower.AsSpan(i * size, size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Diagonal(int i) => _lower[i * size + i];
}
