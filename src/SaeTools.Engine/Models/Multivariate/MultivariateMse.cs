using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// The analytic MSE, in a form that needs neither Vu⁻¹ nor Ve⁻¹ and so holds on the boundary:
/// G₁ + G₂ + 2G₃ − bias = L·Vu + L(XQX' + 2 Σ Cₗₘ Eₗ W Eₘ − Σ bₗEₗ)L', with L = I − Vu·W.
/// </summary>
internal sealed class MultivariateMse(MultivariateDesign design, MultivariateLikelihood at)
{
    private readonly SymmetricPacking _packing = design.Packing;
    private readonly MultivariatePredictor _predictor = new(design, at);
    private readonly AreaMatrices _rest = design.NewSquare();
    private readonly AreaMatrices _half = design.NewSquare();

    /// <summary>The MSE at the likelihood's last point, which must be its maximum, with the leverage found.</summary>
    public AreaMatrices SecondOrder(EffectsInformation information, FitMethod method)
    {
        AreaMatrices middle = Middle(information.Covariance, 2, information.Weights);
        AreaMatrices mse = design.NewSymmetric();
        Total(middle, mse);
        if (method != FitMethod.ML)
            return mse;

        double[] bias = information.Bias();
        for (int l = 0; l < _packing.Count; l++)
        {
            for (int d = 0; d < design.Areas; d++)
                middle.Packed[l][d] -= bias[l];
        }
        AreaMatrices corrected = design.NewSymmetric();
        Total(middle, corrected);
        TakeWherePositive(corrected, mse, design.Areas);
        return mse;
    }

    /// <summary>G₁ + G₂ + d'Cd, where d = L·Eₗ·Wr is the estimate's gradient at the data that were seen.</summary>
    public AreaMatrices GivenResiduals(EffectsInformation information)
    {
        AreaMatrices products = design.NewSymmetric();
        double[] weighted = at.WeightedResidual;
        foreach ((int i, int j) in _packing.Entries)
            Kernels.Multiply(design.Layout.Part(weighted, i), design.Layout.Part(weighted, j), products[i, j]);
        AreaMatrices mse = design.NewSymmetric();
        Total(Middle(information.Covariance, 1, products), mse);
        return mse;
    }

    /// <summary>result = L·Vu + L·middle·L', at the likelihood's last point.</summary>
    public void Total(AreaMatrices middle, AreaMatrices result)
    {
        _predictor.Rest(_rest);
        _half.SetProduct(_rest, middle);
        foreach ((int i, int j) in _packing.Entries)
        {
            double[] sum = result[i, j];
            Array.Clear(sum);
            for (int inner = 0; inner < _packing.Order; inner++)
            {
                Kernels.AddScaled(sum, at.Effects[inner, j], _rest[i, inner], sum);
                Kernels.AddProduct(sum, _half[i, inner], _rest[j, inner], sum);
            }
        }
    }

    /// <summary>XQX' + factor · Σ Cₗₘ Eₗ A Eₘ.</summary>
    private AreaMatrices Middle(double[] covariance, double factor, AreaMatrices a)
    {
        AreaMatrices middle = design.NewSymmetric();
        foreach ((int i, int j) in _packing.Entries)
        {
            double[] sum = middle[i, j];
            at.Leverage[i, j].CopyTo(sum, 0);
            // Entry (i, j) of the sum is Σ Cov(Vu[i, p], Vu[j, q])·A[p, q] over every p and q.
            for (int p = 0; p < _packing.Order; p++)
            {
                for (int q = 0; q < _packing.Order; q++)
                {
                    double c = covariance[_packing[i, p] * _packing.Count + _packing[j, q]];
                    Kernels.AddScaled(sum, factor * c, a[p, q], sum);
                }
            }
        }
        return middle;
    }

    /// <summary>An area takes ML's correction unless it overshoots, and leaves one of its MSEs at 0 or below.</summary>
    private static void TakeWherePositive(AreaMatrices corrected, AreaMatrices mse, int areas)
    {
        for (int d = 0; d < areas; d++)
        {
            bool isPositive = true;
            for (int i = 0; i < mse.Order; i++)
                isPositive &= corrected[i, i][d] > 0;
            for (int l = 0; isPositive && l < mse.Packed.Length; l++)
                mse.Packed[l][d] = corrected.Packed[l][d];
        }
    }
}
