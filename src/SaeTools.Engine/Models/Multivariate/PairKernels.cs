using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using static SaeTools.Engine.Numerics.Kernels;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// Two of <see cref="AreaAlgebra"/>'s steps in closed form for two indicators, where one pass is faster than many.
/// </summary>
internal static class PairKernels
{
    [MethodImpl(Hot)]
    public static void InvertObserved(
        AreaMatrices observed,
        AreaMatrices sampling,
        SquareMatrix effects,
        AreaMatrices inverse,
        double[] determinants
    )
    {
        int count = determinants.Length / 4;
        ReadOnlySpan<Lanes> has1 = In(observed[0, 0], count);
        ReadOnlySpan<Lanes> has2 = In(observed[1, 1], count);
        ReadOnlySpan<Lanes> hasBoth = In(observed[0, 1], count);
        ReadOnlySpan<Lanes> e1 = In(sampling[0, 0], count);
        ReadOnlySpan<Lanes> e2 = In(sampling[1, 1], count);
        ReadOnlySpan<Lanes> e12 = In(sampling[0, 1], count);
        Span<Lanes> w1 = Out(inverse[0, 0], count);
        Span<Lanes> w2 = Out(inverse[1, 1], count);
        Span<Lanes> w12 = Out(inverse[0, 1], count);
        Span<Lanes> determinant = Out(determinants, count);
        double u1 = effects[0, 0];
        double u2 = effects[1, 1];
        double u12 = effects[0, 1];
        for (int i = 0; i < count; i++)
        {
            Lanes v1 = e1[i] + u1 * has1[i];
            Lanes v2 = e2[i] + u2 * has2[i];
            Lanes v12 = e12[i] + u12 * hasBoth[i];
            determinant[i] = v1 * v2 - v12 * v12;
            Lanes scale = Lanes.One / determinant[i];
            w1[i] = has1[i] * v2 * scale;
            w2[i] = has2[i] * v1 * scale;
            w12[i] = -v12 * scale;
        }
    }

    [MethodImpl(Hot)]
    public static void SumSandwich(AreaMatrices w, AreaMatrices h, Span<double> sums)
    {
        int count = w[0, 0].Length / 4;
        ReadOnlySpan<Lanes> w1 = In(w[0, 0], count);
        ReadOnlySpan<Lanes> w2 = In(w[1, 1], count);
        ReadOnlySpan<Lanes> w12 = In(w[0, 1], count);
        ReadOnlySpan<Lanes> h1 = In(h[0, 0], count);
        ReadOnlySpan<Lanes> h2 = In(h[1, 1], count);
        ReadOnlySpan<Lanes> h12 = In(h[0, 1], count);
        Lanes first = default;
        Lanes second = default;
        Lanes cross = default;
        for (int i = 0; i < count; i++)
        {
            Lanes wh11 = w1[i] * h1[i] + w12[i] * h12[i];
            Lanes wh12 = w1[i] * h12[i] + w12[i] * h2[i];
            Lanes wh21 = w12[i] * h1[i] + w2[i] * h12[i];
            Lanes wh22 = w12[i] * h12[i] + w2[i] * h2[i];
            first += wh11 * w1[i] + wh12 * w12[i];
            second += wh21 * w12[i] + wh22 * w2[i];
            cross += wh11 * w12[i] + wh12 * w2[i];
        }
        sums[0] = Total(first);
        sums[1] = Total(second);
        sums[2] = Total(cross);
    }
}
