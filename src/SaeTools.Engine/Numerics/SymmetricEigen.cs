using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>Eigenvalues and eigenvectors by Jacobi's rotations, in a workspace that is reused.</summary>
internal sealed class SymmetricEigen(int order)
{
    /// <summary>Convergence is quadratic: an 8×8 matrix takes about six sweeps.</summary>
    private const int MostSweeps = 50;

    /// <summary>An entry below this share of its two diagonal neighbours is rounding.</summary>
    private const double Negligible = 1e-17;

    private readonly SquareMatrix _rotated = new(order);

    /// <summary>In no particular order.</summary>
    public double[] Values { get; } = new double[order];

    /// <summary>Row i belongs to value i.</summary>
    public SquareMatrix Vectors { get; } = new(order);

    [MethodImpl(Kernels.Hot)]
    public void Decompose(SquareMatrix matrix)
    {
        matrix.Values.CopyTo(_rotated.Values, 0);
        Vectors.SetIdentity();
        bool hasRotated = true;
        for (int sweep = 0; sweep < MostSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            for (int p = 0; p < order; p++)
            {
                for (int q = p + 1; q < order; q++)
                    hasRotated |= TryRotate(p, q);
            }
        }
        for (int i = 0; i < order; i++)
            Values[i] = _rotated[i, i];
    }

    /// <summary>Turns axes p and q so that their cross entry becomes 0; false if it already is.</summary>
    [MethodImpl(Kernels.Hot)]
    private bool TryRotate(int p, int q)
    {
        double first = _rotated[p, p];
        double second = _rotated[q, q];
        double cross = _rotated[p, q];
        if (!(Math.Abs(cross) > Negligible * (Math.Abs(first) + Math.Abs(second))))
            return false;

        // The smaller root of t² + 2t·cot 2φ = 1.
        double cotangent = (second - first) / (2 * cross);
        double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt(1 + cotangent * cotangent));
        double cosine = 1 / Math.Sqrt(1 + tangent * tangent);
        double sine = tangent * cosine;

        Turn(Vectors.Row(p), Vectors.Row(q), sine, cosine);
        Turn(_rotated.Row(p), _rotated.Row(q), sine, cosine);
        for (int i = 0; i < order; i++)
        {
            _rotated[i, p] = _rotated[p, i];
            _rotated[i, q] = _rotated[q, i];
        }
        _rotated[p, p] = first - tangent * cross;
        _rotated[q, q] = second + tangent * cross;
        _rotated.SetSymmetric(p, q, 0);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Turn(Span<double> a, Span<double> b, double sine, double cosine)
    {
        for (int i = 0; i < a.Length; i++)
        {
            double before = a[i];
            a[i] = cosine * before - sine * b[i];
            b[i] = sine * before + cosine * b[i];
        }
    }
}
