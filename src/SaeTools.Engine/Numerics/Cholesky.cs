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

    private readonly double[] _products = new double[size];

    /// <summary>Whether a column of L is 0 below its diagonal, as for an effect whose variance is 0.</summary>
    private readonly bool[] _isEmptyBelow = new bool[size];

    /// <summary>Factors the leading block of the matrix; false if that is not positive definite.</summary>
    [MethodImpl(Kernels.Hot)]
    public bool TryFactor(ReadOnlySpan<double> matrix, int stride)
    {
        // Column by column, so that no entry waits for the one before it.
        for (int j = 0; j < size; j++)
        {
            ReadOnlySpan<double> pivotRow = Row(j)[..j];
            double squares = Kernels.Dot(pivotRow, pivotRow);
            double pivot = matrix[j * stride + j] - squares;
            if (!(pivot > 0 && double.IsFinite(pivot)))
                return false;
            double diagonal = Math.Sqrt(pivot);
            Row(j)[j] = diagonal;
            Span<double> explained = _products.AsSpan(j + 1);
            if (squares == 0)
                explained.Clear();
            else
                RowDots.Compute(pivotRow, _lower.AsSpan((j + 1) * size), size, explained);
            bool isEmpty = true;
            for (int i = j + 1; i < size; i++)
            {
                double entry = (matrix[i * stride + j] - _products[i]) / diagonal;
                _lower[i * size + j] = entry;
                isEmpty &= entry == 0;
            }
            _isEmptyBelow[j] = isEmpty;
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
        SolveTransposed(vector);
    }

    /// <summary>Replaces b by L'⁻¹b.</summary>
    [MethodImpl(Kernels.Hot)]
    public void SolveTransposed(Span<double> vector)
    {
        for (int i = size - 1; i >= 0; i--)
        {
            vector[i] /= Diagonal(i);
            Kernels.AddScaled(vector[..i], -vector[i], Row(i), vector);
        }
    }

    /// <summary>Row i of L, up to its diagonal.</summary>
    public ReadOnlySpan<double> LowerRow(int i) => Row(i)[..(i + 1)];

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
        // L⁻¹ row by row, so that no entry waits for the one before it.
        for (int i = 0; i < order; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            _inverseColumns[i * size + i] = 1 / row[i];
            bool isEmpty = Kernels.Dot(row[..i], row) == 0;
            for (int j = 0; j < i; j++)
            {
                Span<double> column = _inverseColumns.AsSpan(j * size, size);
                column[i] = isEmpty || _isEmptyBelow[j] ? 0 : -Kernels.Dot(row[j..i], column[j..]) / row[i];
            }
        }
        for (int j = 0; j < order; j++)
        {
            ReadOnlySpan<double> column = _inverseColumns.AsSpan(j * size, order);
            Span<double> row = inverse.Slice(j * size, j + 1);
            RowDots.Compute(column[j..], _inverseColumns.AsSpan(j), size, row);
            for (int k = 0; k < j; k++)
                inverse[k * size + j] = row[k];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<double> Row(int i) => _lower.AsSpan(i * size, size);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Diagonal(int i) => _lower[i * size + i];
}
