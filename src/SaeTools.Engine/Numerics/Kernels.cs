using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// Loops over areas, four at a time and then one by one for the rest. The width is fixed and nothing is fused, so sums
/// are added in the same order and give the same bits with or without SIMD hardware. The first span sets the length.
/// </summary>
internal static partial class Kernels
{
    /// <summary>Hot loops skip the JIT's slow first tier: a script may call them only once.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>The values in one vector.</summary>
    public const int Width = 4;

    /// <summary>The first so many vectors of the values, to read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Lanes> In(ReadOnlySpan<double> values, int count) =>
        MemoryMarshal.Cast<double, Lanes>(values)[..count];

    /// <summary>The first so many vectors of the values, to write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Lanes> Out(Span<double> values, int count) => MemoryMarshal.Cast<double, Lanes>(values)[..count];

    /// <summary>result = a · b.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        ReadOnlySpan<Lanes> x = In(a, a.Length / Width);
        ReadOnlySpan<Lanes> y = In(b, x.Length);
        Span<Lanes> z = Out(result, x.Length);
        for (int i = 0; i < x.Length; i++)
            z[i] = x[i] * y[i];
        for (int i = Width * x.Length; i < a.Length; i++)
            result[i] = a[i] * b[i];
    }

    /// <summary>result = start + a · b.</summary>
    [MethodImpl(Hot)]
    public static void AddProduct(
        ReadOnlySpan<double> start,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        Span<double> result
    )
    {
        ReadOnlySpan<Lanes> s = In(start, start.Length / Width);
        ReadOnlySpan<Lanes> x = In(a, s.Length);
        ReadOnlySpan<Lanes> y = In(b, s.Length);
        Span<Lanes> z = Out(result, s.Length);
        for (int i = 0; i < s.Length; i++)
            z[i] = s[i] + x[i] * y[i];
        for (int i = Width * s.Length; i < start.Length; i++)
            result[i] = start[i] + a[i] * b[i];
    }

    /// <summary>result = start + factor · a.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(ReadOnlySpan<double> start, double factor, ReadOnlySpan<double> a, Span<double> result)
    {
        ReadOnlySpan<Lanes> s = In(start, start.Length / Width);
        ReadOnlySpan<Lanes> x = In(a, s.Length);
        Span<Lanes> z = Out(result, s.Length);
        for (int i = 0; i < s.Length; i++)
            z[i] = s[i] + factor * x[i];
        for (int i = Width * s.Length; i < start.Length; i++)
            result[i] = start[i] + factor * a[i];
    }

    /// <summary>Three calls of <see cref="AddScaled"/> on one sum, which is read and written only once.</summary>
    [MethodImpl(Hot)]
    public static void AddThreeScaled(
        Span<double> sum,
        ReadOnlySpan<double> factors,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> c
    )
    {
        Span<Lanes> s = Out(sum, sum.Length / Width);
        ReadOnlySpan<Lanes> x = In(a, s.Length);
        ReadOnlySpan<Lanes> y = In(b, s.Length);
        ReadOnlySpan<Lanes> z = In(c, s.Length);
        Lanes first = Vector256.Create(factors[0]);
        Lanes second = Vector256.Create(factors[1]);
        Lanes third = Vector256.Create(factors[2]);
        for (int i = 0; i < s.Length; i++)
            s[i] = s[i] + first * x[i] + second * y[i] + third * z[i];
        for (int i = Width * s.Length; i < sum.Length; i++)
            sum[i] = sum[i] + factors[0] * a[i] + factors[1] * b[i] + factors[2] * c[i];
    }

    /// <summary>w = 1/(s + ψ), written in the precision 1/ψ so that an area without a sample has weight 0.</summary>
    [MethodImpl(Hot)]
    public static void Weights(ReadOnlySpan<double> precision, double variance, Span<double> result)
    {
        ReadOnlySpan<Lanes> p = In(precision, precision.Length / Width);
        Span<Lanes> w = Out(result, p.Length);
        for (int i = 0; i < p.Length; i++)
            w[i] = p[i] / (Lanes.One + variance * p[i]);
        for (int i = Width * p.Length; i < precision.Length; i++)
            result[i] = precision[i] / (1 + variance * precision[i]);
    }

    /// <summary>γ = s/(s + ψ) and G₁ = (1 − γ)s, neither by a subtraction that could cancel.</summary>
    [MethodImpl(Hot)]
    public static void Shrink(
        ReadOnlySpan<double> precision,
        ReadOnlySpan<double> variance,
        Span<double> shrinkage,
        Span<double> g1
    )
    {
        ReadOnlySpan<Lanes> p = In(precision, precision.Length / Width);
        ReadOnlySpan<Lanes> s = In(variance, p.Length);
        Span<Lanes> gamma = Out(shrinkage, p.Length);
        Span<Lanes> g = Out(g1, p.Length);
        for (int i = 0; i < p.Length; i++)
        {
            g[i] = s[i] / (Lanes.One + s[i] * p[i]);
            gamma[i] = g[i] * p[i];
        }
        for (int i = Width * p.Length; i < precision.Length; i++)
        {
            g1[i] = variance[i] / (1 + variance[i] * precision[i]);
            shrinkage[i] = g1[i] * precision[i];
        }
    }

    /// <summary>u = (x − centre)/halfWidth, and the kernel is multiplied by max(0, 1 − u²).</summary>
    [MethodImpl(Hot)]
    public static void Epanechnikov(
        ReadOnlySpan<double> x,
        double centre,
        double halfWidth,
        Span<double> offsets,
        Span<double> kernel
    )
    {
        ReadOnlySpan<Lanes> points = In(x, x.Length / Width);
        Span<Lanes> u = Out(offsets, points.Length);
        Span<Lanes> k = Out(kernel, points.Length);
        double scale = 1 / halfWidth;
        for (int i = 0; i < points.Length; i++)
        {
            u[i] = (points[i] - Vector256.Create(centre)) * scale;
            k[i] *= Vector256.Max(Lanes.Zero, Lanes.One - u[i] * u[i]);
        }
        for (int i = Width * points.Length; i < x.Length; i++)
        {
            offsets[i] = (x[i] - centre) * scale;
            kernel[i] *= Math.Max(0, 1 - offsets[i] * offsets[i]);
        }
    }
}
