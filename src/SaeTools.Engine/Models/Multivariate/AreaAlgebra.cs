using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SaeTools.Engine.Numerics;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>The matrix algebra that a likelihood does in every area, with its workspace.</summary>
internal sealed class AreaAlgebra(SymmetricPacking packing, int areas)
{
    private readonly double[] _reciprocal = new double[AreaMatrices.Padded(areas)];
    private readonly double[] _multiplier = new double[AreaMatrices.Padded(areas)];
    private readonly double[] _determinants = new double[AreaMatrices.Padded(areas)];
    private readonly AreaMatrices _half = AreaMatrices.Square(packing, packing.Order == 2 ? 0 : areas);
    private readonly AreaMatrices _sandwich = AreaMatrices.Symmetric(packing, packing.Order == 2 ? 0 : areas);
    private readonly SquareMatrix _dots = new(packing.Count);

    /// <summary>W = the inverse of the observed part of Vu + Ve, padded with zeros.</summary>
    /// <param name="observed">1 where the row's and the column's indicators are both observed, else 0.</param>
    /// <param name="sampling">Ve, with 1 on the diagonal and 0 off it where a value is not observed.</param>
    /// <returns>Σ log det of the observed parts, or NaN if one is not positive definite.</returns>
    public double InvertObserved(AreaMatrices observed, AreaMatrices sampling, SquareMatrix effects, AreaMatrices w)
    {
        if (packing.Order == 2)
        {
            PairKernels.InvertObserved(observed, sampling, effects, w, _determinants);
            return Kernels.SumLog(_determinants);
        }

        for (int l = 0; l < packing.Count; l++)
        {
            (int row, int column) = packing.Entries[l];
            Kernels.AddScaled(sampling.Packed[l], effects[row, column], observed.Packed[l], w.Packed[l]);
        }
        double logDeterminant = 0;
        for (int pivot = 0; pivot < packing.Order; pivot++)
            logDeterminant += Sweep(w, pivot);
        // A matrix that is swept on every pivot is minus its inverse.
        for (int l = 0; l < packing.Count; l++)
            MultiplyNegated(w.Packed[l], observed.Packed[l], w.Packed[l]);
        return logDeterminant;
    }

    /// <summary>Σ W·H·W over the areas, packed.</summary>
    public void SumSandwich(AreaMatrices w, AreaMatrices h, Span<double> sums)
    {
        if (packing.Order == 2)
        {
            PairKernels.SumSandwich(w, h, sums);
            return;
        }

        _half.SetProduct(w, h);
        _sandwich.SetProduct(_half, w);
        for (int l = 0; l < packing.Count; l++)
            sums[l] = Kernels.Sum(_sandwich.Packed[l]);
    }

    /// <summary>result[l, m] = ½ Σ tr(A Eₗ B Eₘ) over the areas, for symmetric A and B.</summary>
    [MethodImpl(Kernels.Hot)]
    public void HalfTraces(AreaMatrices a, AreaMatrices b, Span<double> result)
    {
        int size = packing.Count;
        for (int l = 0; l < size; l++)
        {
            for (int m = 0; m < size; m++)
                _dots[l, m] = a == b && m < l ? _dots[m, l] : Kernels.Dot(a.Packed[l], b.Packed[m]);
        }
        for (int l = 0; l < size; l++)
        {
            (int i, int j) = packing.Entries[l];
            for (int m = 0; m < size; m++)
            {
                (int p, int q) = packing.Entries[m];
                double parallel = _dots[packing[i, p], packing[j, q]] + _dots[packing[j, q], packing[i, p]];
                double crossed = _dots[packing[i, q], packing[j, p]] + _dots[packing[j, p], packing[i, q]];
                // The four terms are for two covariances; each variance has half as many.
                result[l * size + m] = (parallel + crossed) * packing.Copies(l) * packing.Copies(m) / 8;
            }
        }
    }

    /// <summary>The sweep operator in every area. Returns Σ log pivot.</summary>
    private double Sweep(AreaMatrices matrix, int pivot)
    {
        double[] diagonal = matrix[pivot, pivot];
        if (!TryNegatedReciprocal(diagonal, _reciprocal))
            return double.NaN;
        double sumOfLogs = Kernels.SumLog(diagonal);
        for (int i = 0; i < packing.Order; i++)
        {
            if (i == pivot)
                continue;
            Kernels.Multiply(matrix[i, pivot], _reciprocal, _multiplier);
            for (int j = i; j < packing.Order; j++)
            {
                if (j != pivot)
                    Kernels.AddProduct(matrix[i, j], _multiplier, matrix[pivot, j], matrix[i, j]);
            }
            MultiplyNegated(matrix[i, pivot], _reciprocal, matrix[i, pivot]);
        }
        _reciprocal.CopyTo(diagonal, 0);
        return sumOfLogs;
    }

    /// <summary>result = −1/a; false unless every a is positive.</summary>
    [MethodImpl(Kernels.Hot)]
    private static bool TryNegatedReciprocal(double[] a, double[] result)
    {
        ReadOnlySpan<Lanes> x = Kernels.In(a, a.Length / 4);
        Span<Lanes> z = Kernels.Out(result, x.Length);
        bool isPositive = true;
        for (int i = 0; i < x.Length; i++)
        {
            isPositive &= Vector256.GreaterThanAll(x[i], Lanes.Zero);
            z[i] = -Lanes.One / x[i];
        }
        return isPositive;
    }

    /// <summary>result = −a · b.</summary>
    [MethodImpl(Kernels.Hot)]
    private static void MultiplyNegated(double[] a, double[] b, double[] result)
    {
        ReadOnlySpan<Lanes> x = Kernels.In(a, a.Length / 4);
        ReadOnlySpan<Lanes> y = Kernels.In(b, x.Length);
        Span<Lanes> z = Kernels.Out(result, x.Length);
        for (int i = 0; i < x.Length; i++)
            z[i] = -x[i] * y[i];
    }
}
