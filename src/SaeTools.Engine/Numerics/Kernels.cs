using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// Loops over areas, four at a time. The width is fixed and nothing is fused, so sums are added in the same order
/// and give the same bits with or without SIMD hardware. The first span sets the length.
/// </summary>
internal static class Kernels
{
    /// <summary>Hot loops skip the JIT's slow first tier: a script may call them only once.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Lanes> In(ReadOnlySpan<double> values, int count) =>
        MemoryMarshal.Cast<double, Lanes>(values)[..count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Lanes> Out(Span<double> values, int count) => MemoryMarshal.Cast<double, Lanes>(values)[..count];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Lanes lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int count = a.Length / 4,
            i = 0;
        ref Lanes x = ref MemoryMarshal.GetReference(In(a, count));
        ref Lanes y = ref MemoryMarshal.GetReference(In(b, count));
        Lanes s0 = default,
            s1 = default,
            s2 = default,
            s3 = default;
        for (; i + 4 <= count; i += 4, x = ref Unsafe.Add(ref x, 4), y = ref Unsafe.Add(ref y, 4))
        {
            s0 += x * y;
            s1 += Unsafe.Add(ref x, 1) * Unsafe.Add(ref y, 1);
            s2 += Unsafe.Add(ref x, 2) * Unsafe.Add(ref y, 2);
            s3 += Unsafe.Add(ref x, 3) * Unsafe.Add(ref y, 3);
        }
        for (; i < count; i++, x = ref Unsafe.Add(ref x, 1), y = ref Unsafe.Add(ref y, 1))
            s0 += x * y;
        double sum = Total(s0 + s1 + (s2 + s3));
        for (i = 4 * count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> a)
    {
        Lanes lanes = default;
        foreach (Lanes x in In(a, a.Length / 4))
            lanes += x;
        double sum = Total(lanes);
        for (int i = a.Length & ~3; i < a.Length; i++)
            sum += a[i];
        return sum;
    }

    /// <summary>Σ log a over the positive values, as one logarithm of a product of mantissas. Zeros are skipped.</summary>
    [MethodImpl(Hot)]
    public static double SumLog(ReadOnlySpan<double> a)
    {
        double sum = 0;
        Vector256<long> exponents = default,
            mantissa = Vector256.Create((1L << 52) - 1);
        for (ReadOnlySpan<Lanes> rest = In(a, a.Length / 4); !rest.IsEmpty; rest = rest[Math.Min(250, rest.Length)..])
        {
            // 1,000 mantissas below 2 cannot overflow.
            Lanes product = Lanes.One;
            foreach (Lanes x in rest[..Math.Min(250, rest.Length)])
            {
                Vector256<long> bits = Vector256
                    .ConditionalSelect(Vector256.Equals(x, Lanes.Zero), Lanes.One, x)
                    .AsInt64();
                exponents += (bits >>> 52) - Vector256.Create(1023L);
                product *= ((bits & mantissa) | Lanes.One.AsInt64()).AsDouble();
            }
            sum += Math.Log(product[0] * product[1] * (product[2] * product[3]));
        }
        for (int i = a.Length & ~3; i < a.Length; i++)
            sum += a[i] == 0 ? 0 : Math.Log(a[i]);
        return sum + Vector256.Sum(exponents) * Math.Log(2);
    }

    /// <summary>result = a · b.</summary>
    [MethodImpl(Hot)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        ReadOnlySpan<Lanes> x = In(a, a.Length / 4),
            y = In(b, x.Length);
        Span<Lanes> z = Out(result, x.Length);
        for (int i = 0; i < x.Length; i++)
            z[i] = x[i] * y[i];
        for (int i = a.Length & ~3; i < a.Length; i++)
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
        ReadOnlySpan<Lanes> s = In(start, start.Length / 4),
            x = In(a, s.Length),
            y = In(b, s.Length);
        Span<Lanes> z = Out(result, s.Length);
        for (int i = 0; i < s.Length; i++)
            z[i] = s[i] + x[i] * y[i];
        for (int i = start.Length & ~3; i < start.Length; i++)
            result[i] = start[i] + a[i] * b[i];
    }

    /// <summary>result = start + factor · a.</summary>
    [MethodImpl(Hot)]
    public static void AddScaled(ReadOnlySpan<double> start, double factor, ReadOnlySpan<double> a, Span<double> result)
    {
        ReadOnlySpan<Lanes> s = In(start, start.Length / 4),
            x = In(a, s.Length);
        Span<Lanes> z = Out(result, s.Length);
        for (int i = 0; i < s.Length; i++)
            z[i] = s[i] + factor * x[i];
        for (int i = start.Length & ~3; i < start.Length; i++)
            result[i] = start[i] + factor * a[i];
    }

    /// <summary>w = 1/(s + ψ), written in the precision 1/ψ so that an area without a sample has weight 0.</summary>
    [MethodImpl(Hot)]
    public static void Weights(ReadOnlySpan<double> precision, double variance, Span<double> result)
    {
        ReadOnlySpan<Lanes> p = In(precision, precision.Length / 4);
        Span<Lanes> w = Out(result, p.Length);
        for (int i = 0; i < p.Length; i++)
            w[i] = p[i] / (Lanes.One + variance * p[i]);
        for (int i = precision.Length & ~3; i < precision.Length; i++)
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
        ReadOnlySpan<Lanes> p = In(precision, precision.Length / 4),
            s = In(variance, p.Length);
        Span<Lanes> gamma = Out(shrinkage, p.Length),
            g = Out(g1, p.Length);
        for (int i = 0; i < p.Length; i++)
        {
            g[i] = s[i] / (Lanes.One + s[i] * p[i]);
            gamma[i] = g[i] * p[i];
        }
        for (int i = precision.Length & ~3; i < precision.Length; i++)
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
        ReadOnlySpan<Lanes> points = In(x, x.Length / 4);
        Span<Lanes> u = Out(offsets, points.Length),
            k = Out(kernel, points.Length);
        double scale = 1 / halfWidth;
        for (int i = 0; i < points.Length; i++)
        {
            u[i] = (points[i] - Vector256.Create(centre)) * scale;
            k[i] *= Vector256.Max(Lanes.Zero, Lanes.One - u[i] * u[i]);
        }
        for (int i = x.Length & ~3; i < x.Length; i++)
        {
            offsets[i] = (x[i] - centre) * scale;
            kernel[i] *= Math.Max(0, 1 - offsets[i] * offsets[i]);
        }
    }

    /// <summary>Adds scale[i] times the four values of row i to the four sums of its slot.</summary>
    [MethodImpl(Hot)]
    public static void Scatter(
        ReadOnlySpan<int> slots,
        ReadOnlySpan<double> scale,
        ReadOnlySpan<double> rows,
        Span<double> sums
    )
    {
        ReadOnlySpan<Lanes> x = In(rows, slots.Length);
        Span<Lanes> total = Out(sums, sums.Length / 4);
        for (int i = 0; i < slots.Length; i++)
            total[slots[i]] += scale[i] * x[i];
    }
}
