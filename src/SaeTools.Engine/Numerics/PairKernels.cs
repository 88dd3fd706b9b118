using System.Runtime.CompilerServices;
using static SaeTools.Engine.Numerics.Kernels;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Numerics;

/// <summary>A symmetric 2×2 matrix for each area, as three columns padded to a multiple of four.</summary>
internal sealed class PairColumns(int areas)
{
    public double[] First { get; } = new double[Padded(areas)];

    public double[] Second { get; } = new double[Padded(areas)];

    public double[] Cross { get; } = new double[Padded(areas)];

    public Matrix2 this[int area] => new(First[area], Cross[area], Cross[area], Second[area]);

    public static int Padded(int areas) => (areas + 3) & ~3;
}

/// <summary>Closed-form 2×2 algebra, four areas at a time, under the same rules as <see cref="Kernels"/>.</summary>
internal static class PairKernels
{
    /// <summary>W = the inverse of the observed part of Vu + Ve, padded with zeros.</summary>
    /// <param name="observed">1 where the first, the second and both are observed, else 0.</param>
    /// <param name="sampling">Ve, with 1 on the diagonal and 0 off it where a value is not observed.</param>
    [MethodImpl(Hot)]
    public static void InvertObserved(
        PairColumns observed,
        PairColumns sampling,
        Matrix2 effects,
        PairColumns inverse,
        double[] determinants
    )
    {
        int n = determinants.Length / 4;
        ReadOnlySpan<Lanes> m1 = In(observed.First, n),
            m2 = In(observed.Second, n),
            both = In(observed.Cross, n);
        ReadOnlySpan<Lanes> e1 = In(sampling.First, n),
            e2 = In(sampling.Second, n),
            e12 = In(sampling.Cross, n);
        Span<Lanes> w1 = Out(inverse.First, n),
            w2 = Out(inverse.Second, n),
            w12 = Out(inverse.Cross, n),
            det = Out(determinants, n);
        for (int i = 0; i < n; i++)
        {
            Lanes a = e1[i] + effects.A * m1[i],
                d = e2[i] + effects.D * m2[i],
                b = e12[i] + effects.B * both[i];
            Lanes scale = Lanes.One / (det[i] = a * d - b * b);
            w1[i] = m1[i] * d * scale;
            w2[i] = m2[i] * a * scale;
            w12[i] = -b * scale;
        }
    }

    /// <summary>Σ W · H · W over the areas.</summary>
    [MethodImpl(Hot)]
    public static Matrix2 SumSandwich(PairColumns outer, PairColumns inner)
    {
        int n = outer.First.Length / 4;
        ReadOnlySpan<Lanes> w1 = In(outer.First, n),
            w2 = In(outer.Second, n),
            w12 = In(outer.Cross, n);
        ReadOnlySpan<Lanes> h1 = In(inner.First, n),
            h2 = In(inner.Second, n),
            h12 = In(inner.Cross, n);
        Lanes first = default,
            second = default,
            cross = default;
        for (int i = 0; i < n; i++)
        {
            Lanes a = w1[i] * h1[i] + w12[i] * h12[i],
                b = w1[i] * h12[i] + w12[i] * h2[i];
            Lanes c = w12[i] * h1[i] + w2[i] * h12[i],
                d = w12[i] * h12[i] + w2[i] * h2[i];
            first += a * w1[i] + b * w12[i];
            cross += a * w12[i] + b * w2[i];
            second += c * w12[i] + d * w2[i];
        }
        return new Matrix2(Total(first), Total(cross), Total(cross), Total(second));
    }
}
