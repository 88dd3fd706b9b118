using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Numerics;

// The kernels that add up. The order of their additions decides the last bits of every seeded result.
internal static partial class Kernels
{
    private const int MantissaBits = 52;
    private const long ExponentBias = 1023;

    /// <summary>A product of 1,000 mantissas, each below 2, cannot overflow.</summary>
    private const int VectorsPerProduct = 1_000 / Width;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Lanes lanes) => lanes[0] + lanes[1] + (lanes[2] + lanes[3]);

    /// <summary>Σ a · b, in four running sums so that no addition waits for the one before.</summary>
    [MethodImpl(Hot)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        int count = a.Length / Width;
        ref Lanes x = ref MemoryMarshal.GetReference(In(a, count));
        ref Lanes y = ref MemoryMarshal.GetReference(In(b, count));
        Lanes sum0 = default;
        Lanes sum1 = default;
        Lanes sum2 = default;
        Lanes sum3 = default;
        int left = count;
        for (; left >= 4; left -= 4)
        {
            sum0 += x * y;
            sum1 += Unsafe.Add(ref x, 1) * Unsafe.Add(ref y, 1);
            sum2 += Unsafe.Add(ref x, 2) * Unsafe.Add(ref y, 2);
            sum3 += Unsafe.Add(ref x, 3) * Unsafe.Add(ref y, 3);
            x = ref Unsafe.Add(ref x, 4);
            y = ref Unsafe.Add(ref y, 4);
        }
        for (int i = 0; i < left; i++)
            sum0 += Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);

        double sum = Total(sum0 + sum1 + (sum2 + sum3));
        for (int i = Width * count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>v'Mv, for the leading block of a row-major matrix whose rows have that stride.</summary>
    public static double Form(ReadOnlySpan<double> matrix, int stride, ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int j = 0; j < vector.Length; j++)
            sum += vector[j] * Dot(vector, matrix[(j * stride)..]);
        return sum;
    }

    [MethodImpl(Hot)]
    public static double Sum(ReadOnlySpan<double> a)
    {
        int count = a.Length / Width;
        Lanes lanes = default;
        foreach (Lanes x in In(a, count))
            lanes += x;
        double sum = Total(lanes);
        for (int i = Width * count; i < a.Length; i++)
            sum += a[i];
        return sum;
    }

    /// <summary>
    /// Σ log a, skipping zeros. With a = mantissa · 2^exponent, one logarithm serves a whole product.
    /// </summary>
    [MethodImpl(Hot)]
    public static double SumLog(ReadOnlySpan<double> a)
    {
        ReadOnlySpan<Lanes> vectors = In(a, a.Length / Width);
        Vector256<long> mantissaMask = Vector256.Create((1L << MantissaBits) - 1);
        Vector256<long> exponents = default;
        double sum = 0;
        for (int start = 0; start < vectors.Length; start += VectorsPerProduct)
        {
            Lanes product = Lanes.One;
            foreach (Lanes x in vectors.Slice(start, Math.Min(VectorsPerProduct, vectors.Length - start)))
            {
                Lanes isZero = Vector256.Equals(x, Lanes.Zero);
                Vector256<long> bits = Vector256.ConditionalSelect(isZero, Lanes.One, x).AsInt64();
                Lanes mantissas = ((bits & mantissaMask) | Lanes.One.AsInt64()).AsDouble();
                exponents += (bits >>> MantissaBits) - Vector256.Create(ExponentBias);
                product *= mantissas;
            }
            sum += Math.Log(product[0] * product[1] * (product[2] * product[3]));
        }
        for (int i = Width * vectors.Length; i < a.Length; i++)
            sum += a[i] == 0 ? 0 : Math.Log(a[i]);
        return sum + Vector256.Sum(exponents) * Math.Log(2);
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
        Span<Lanes> total = Out(sums, sums.Length / Width);
        for (int i = 0; i < slots.Length; i++)
            total[slots[i]] += scale[i] * x[i];
    }

    /// <summary>Adds the sixteen products (weights[i] · left) · right of row i to the sums of its slot.</summary>
    [MethodImpl(Hot)]
    public static void ScatterProducts(
        ReadOnlySpan<int> slots,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        Span<double> sums
    )
    {
        weights = weights[..slots.Length];
        ReadOnlySpan<Lanes> x = In(left, slots.Length);
        ReadOnlySpan<Lanes> y = In(right, slots.Length);
        Span<Lanes> total = Out(sums, sums.Length / Width);
        for (int i = 0; i < slots.Length; i++)
        {
            Lanes weighted = weights[i] * x[i];
            Lanes row = y[i];
            Span<Lanes> slot = total.Slice(Width * slots[i], Width);
            slot[0] += Vector256.Shuffle(weighted, Vector256.Create(0L)) * row;
            slot[1] += Vector256.Shuffle(weighted, Vector256.Create(1L)) * row;
            slot[2] += Vector256.Shuffle(weighted, Vector256.Create(2L)) * row;
            slot[3] += Vector256.Shuffle(weighted, Vector256.Create(3L)) * row;
        }
    }

    /// <summary>Adds to sums[i] the four values of row i times the four coefficients that begin at first[i].</summary>
    [MethodImpl(Hot)]
    public static void Gather(
        ReadOnlySpan<int> first,
        ReadOnlySpan<double> coefficients,
        ReadOnlySpan<double> rows,
        Span<double> sums
    )
    {
        ReadOnlySpan<Lanes> x = In(rows, first.Length);
        sums = sums[..first.Length];
        for (int i = 0; i < first.Length; i++)
            sums[i] += Total(Vector256.Create(coefficients.Slice(first[i], Width)) * x[i]);
    }
}
