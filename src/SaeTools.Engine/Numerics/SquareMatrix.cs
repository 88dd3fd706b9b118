using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>A small matrix that is overwritten in place. MathNet's allocate, and a refit must not.</summary>
internal sealed class SquareMatrix(int order)
{
    public int Order => order;

    /// <summary>Row by row.</summary>
    public double[] Values { get; } = new double[order * order];

    public ref double this[int row, int column] => ref Values[row * order + column];

    public Span<double> Row(int row) => Values.AsSpan(row * order, order);

    public void SetSymmetric(int row, int column, double value)
    {
        this[row, column] = value;
        this[column, row] = value;
    }

    public void SetIdentity()
    {
        Array.Clear(Values);
        for (int i = 0; i < order; i++)
            this[i, i] = 1;
    }

    /// <summary>this = left · right'.</summary>
    [MethodImpl(Kernels.Hot)]
    public void SetProductWithTransposed(SquareMatrix left, SquareMatrix right)
    {
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < order; j++)
                this[i, j] = Kernels.Dot(left.Row(i), right.Row(j));
        }
    }

    /// <summary>this = the lower-triangular root of a positive semi-definite matrix.</summary>
    public void SetRoot(SquareMatrix matrix)
    {
        Array.Clear(Values);
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double unexplained = matrix[i, j] - Kernels.Dot(Row(i)[..j], Row(j));
                this[i, j] = this[j, j] > 0 ? unexplained / this[j, j] : 0;
            }
            double pivot = matrix[i, i] - Kernels.Dot(Row(i)[..i], Row(i));
            this[i, i] = Math.Sqrt(Math.Max(0, pivot));
        }
    }

    /// <summary>this = the inverse of a lower-triangular matrix.</summary>
    public void SetInverseOfLower(SquareMatrix lower)
    {
        SetIdentity();
        for (int i = 0; i < order; i++)
        {
            for (int j = 0; j < i; j++)
                Kernels.AddScaled(Row(i), -lower[i, j], Row(j), Row(i));
            for (int j = 0; j <= i; j++)
                this[i, j] /= lower[i, i];
        }
    }

    /// <summary>result = this · vector.</summary>
    public void Apply(ReadOnlySpan<double> vector, Span<double> result)
    {
        for (int i = 0; i < order; i++)
            result[i] = Kernels.Dot(Row(i), vector);
    }

    /// <summary>result = this' · vector.</summary>
    public void ApplyTransposed(ReadOnlySpan<double> vector, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < order; i++)
            Kernels.AddScaled(result, vector[i], Row(i), result);
    }
}
