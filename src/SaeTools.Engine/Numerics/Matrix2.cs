namespace SaeTools.Engine.Numerics;

/// <summary>The 2×2 matrix with rows (A, B) and (C, D).</summary>
internal readonly record struct Matrix2(double A, double B, double C, double D)
{
    public static Matrix2 Identity => new(1, 0, 0, 1);

    public Matrix2 Transposed => new(A, C, B, D);

    public double Trace => A + D;

    public static Matrix2 operator +(Matrix2 x, Matrix2 y) => new(x.A + y.A, x.B + y.B, x.C + y.C, x.D + y.D);

    public static Matrix2 operator -(Matrix2 x, Matrix2 y) => x + -1 * y;

    public static Matrix2 operator *(double factor, Matrix2 x) =>
        new(factor * x.A, factor * x.B, factor * x.C, factor * x.D);

    public static Matrix2 operator *(Matrix2 x, Matrix2 y) =>
        new(x.A * y.A + x.B * y.C, x.A * y.B + x.B * y.D, x.C * y.A + x.D * y.C, x.C * y.B + x.D * y.D);

    /// <summary>The lower-triangular root of a positive semi-definite matrix.</summary>
    public Matrix2 Root()
    {
        double first = Math.Sqrt(A),
            below = first > 0 ? B / first : 0;
        return new Matrix2(first, 0, below, Math.Sqrt(Math.Max(0, D - below * below)));
    }
}
