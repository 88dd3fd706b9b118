using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// A reusable Cholesky factor of a small row-major matrix. MathNet's allocates on every call, and a bootstrap
/// makes millions.
/// </summary>
internal sealed class Cholesky(int size)
{
    private readonly double[] _lower = new double[size * size];
    private readonly double[] _inverseRows = new double[size * size];

    /// <summary>Factors the leading block of the matrix; false if that is not positive definite.</summary>
    [MethodImpl(Kernels.Hot)]
    public bool TryFactor(ReadOnlySpan<double> matrix, int stride)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = _lower.AsSpan(i * size, i + 1);
            for (int j = 0; j < i; j++)
                row[j] =
                    (matrix[i * stride + j] - Kernels.Dot(row[..j], _lower.AsSpan(j * size))) / _lower[j * size + j];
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
            sum += Math.Log(_lower[i * size + i]);
        return 2 * sum;
    }

    [MethodImpl(Kernels.Hot)]
    public void Solve(Span<double> vector)
    {
        for (int i = 0; i < size; i++)
            vector[i] = (vector[i] - Kernels.Dot(vector[..i], _lower.AsSpan(i * size))) / _lower[i * size + i];
        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] /= _lower[i * size + i];
            Kernels.AddScaled(vector[..i], -vector[i], _lower.AsSpan(i * size), vector);
        }
    }

    public double[] Inverse()
    {
        double[] inverse = new double[size * size];
        Invert(inverse, size);
        return inverse;
    }

    /// <summary>Inverts the leading block of that order into the same corner of a full-size matrix.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Invert(Span<double> inverse, int order)
    {
        // Row j of the scratch is column j of L⁻¹, which is 0 before j.
        for (int j = 0; j < order; j++)
        {
            Span<double> column = _inverseRows.AsSpan(j * size, order);
            column[j] = 1 / _lower[j * size + j];
            for (int i = j + 1; i < order; i++)
                column[i] = -Kernels.Dot(column[j..i], _lower.AsSpan(i * size + j)) / _lower[i * size + i];
            for (int k = 0; k <= j; k++)
                inverse[j * size + k] = inverse[k * size + j] = Kernels.Dot(
                    column[j..],
                    _inverseRows.AsSpan(k * size + j)
                );
        }
    }
}
