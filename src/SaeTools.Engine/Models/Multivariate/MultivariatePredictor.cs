using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>The best predictor at a likelihood's last point.</summary>
internal sealed class MultivariatePredictor(MultivariateDesign design, MultivariateLikelihood at)
{
    private readonly SymmetricPacking _packing = design.Packing;
    private readonly CellLayout _layout = design.Layout;
    private readonly double[] _coefficients = new double[design.Packing.Count];
    private readonly double[] _ones = [.. Enumerable.Repeat(1.0, design.Areas)];

    /// <summary>result = start + matrix · vector in every area. The vector must not be the result.</summary>
    public static void AddEffects(
        CellLayout layout,
        ReadOnlySpan<double> start,
        SquareMatrix matrix,
        ReadOnlySpan<double> vector,
        Span<double> result
    )
    {
        for (int i = 0; i < layout.Indicators; i++)
        {
            Span<double> sum = layout.Part(result, i);
            Kernels.AddScaled(layout.Part(start, i), matrix[i, 0], layout.Part(vector, 0), sum);
            for (int j = 1; j < layout.Indicators; j++)
                Kernels.AddScaled(sum, matrix[i, j], layout.Part(vector, j), sum);
        }
    }

    /// <summary>estimate = Xβ + Vu·W(y − Xβ).</summary>
    public void Estimate(Span<double> estimate) =>
        AddEffects(_layout, at.Synthetic, at.Effects, at.WeightedResidual, estimate);

    public void Predict(Prediction result)
    {
        at.Synthetic.CopyTo(result.Synthetic, 0);
        Estimate(result.Estimate);
        for (int i = 0; i < _packing.Order; i++)
        {
            _layout.Part(result.Variance, i).Fill(at.Effects[i, i]);
            Shrinkage(i, _layout.Part(result.Shrinkage, i));
            G1(i, i, _layout.Part(result.G1, i));
        }
        if (_layout.CrossTerms > 0)
            G1(0, 1, result.CrossG1);
    }

    /// <summary>L = I − Vu·W, the share of each error of the regression that stays in each estimate.</summary>
    public void Rest(AreaMatrices result)
    {
        for (int i = 0; i < _packing.Order; i++)
        {
            for (int j = 0; j < _packing.Order; j++)
            {
                double[] rest = result[i, j];
                Array.Fill(rest, i == j ? 1 : 0);
                for (int inner = 0; inner < _packing.Order; inner++)
                    Kernels.AddScaled(rest, -at.Effects[i, inner], at.Weights[inner, j], rest);
            }
        }
    }

    /// <summary>Entry (i, i) of Vu·W.</summary>
    private void Shrinkage(int i, Span<double> result)
    {
        result.Clear();
        for (int inner = 0; inner < _packing.Order; inner++)
            Kernels.AddScaled(result, at.Effects[i, inner], at.Weights[inner, i], result);
    }

    /// <summary>Entry (i, j) of G₁ = Vu − Vu·W·Vu.</summary>
    private void G1(int i, int j, Span<double> result)
    {
        for (int l = 0; l < _packing.Count; l++)
            _coefficients[l] = -_packing.Form(at.Effects.Row(i), l, at.Effects.Row(j));
        ColumnKernels.Combine(at.Weights.Packed, _coefficients, result);
        Kernels.AddScaled(result, at.Effects[i, j], _ones, result);
    }
}
