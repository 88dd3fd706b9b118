using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>How well the packed entries of Vu are known, at a likelihood's maximum.</summary>
internal sealed class EffectsInformation
{
    /// <summary>Less than this share of ML's information is what rounding leaves of none.</summary>
    private const double Rounding = 1e-9;

    private readonly MultivariateDesign _design;
    private readonly AreaAlgebra _algebra;

    /// <summary>Q = (X'WX)⁻¹.</summary>
    private readonly SquareMatrix _coefficientCovariance;

    /// <summary>W·XQX'·W.</summary>
    private readonly AreaMatrices _sandwich;

    public EffectsInformation(MultivariateDesign design, MultivariateLikelihood fitted, FitMethod method)
    {
        _design = design;
        _algebra = fitted.Algebra;
        Weights = design.Sampling.HasSingular ? SingularAreas.LimitWeights(design, fitted.Weights) : fitted.Weights;
        _coefficientCovariance = CoefficientCovariance();
        _sandwich = Sandwich();

        int size = design.Packing.Count;
        double[] ordinary = new double[size * size];
        _algebra.HalfTraces(Weights, Weights, ordinary);
        // REML's information is singular if the few areas that have a pair are fitted exactly; ML's then stands in.
        var factor = new Cholesky(size);
        bool isRestricted = method == FitMethod.REML && factor.TryFactor(Restricted(ordinary), size);
        if (!isRestricted && !factor.TryFactor(ordinary, size))
            throw design.NotConverged();
        Covariance = factor.Inverse();
    }

    /// <summary>W, with no area so heavy that Vu would seem known.</summary>
    public AreaMatrices Weights { get; }

    /// <summary>C, the inverse of Fisher's information.</summary>
    public double[] Covariance { get; }

    /// <summary>ML's bias b = −½ C·h, with hₗ = Σ tr(Eₗ W·XQX'·W).</summary>
    public double[] Bias()
    {
        double[] h = [.. _sandwich.Packed.Select((column, l) => Kernels.Sum(column) * _design.Packing.Copies(l))];
        return [.. h.Select((_, l) => -Kernels.Dot(h, Covariance.AsSpan(l * h.Length)) / 2)];
    }

    private SquareMatrix CoefficientCovariance()
    {
        double[] gram = new double[_design.Size * _design.Size];
        _design.Gram(Weights, gram);
        var factor = new Cholesky(_design.Size);
        if (!factor.TryFactor(gram, _design.Size))
            throw _design.NotConverged();
        var inverse = new SquareMatrix(_design.Size);
        factor.Invert(inverse.Values, _design.Size);
        return inverse;
    }

    private AreaMatrices Sandwich()
    {
        AreaMatrices leverage = _design.NewSymmetric();
        _design.Leverage(_coefficientCovariance.Values, leverage);
        AreaMatrices half = _design.NewSquare();
        half.SetProduct(Weights, leverage);
        AreaMatrices sandwich = _design.NewSymmetric();
        sandwich.SetProduct(half, Weights);
        return sandwich;
    }

    /// <summary>½ tr(P Eₗ P Eₘ) = ML's − Σ tr(W·XQX'·W Eₗ W Eₘ) + ½ tr(Q Kₗ Q Kₘ).</summary>
    private double[] Restricted(double[] ordinary)
    {
        int size = _design.Packing.Count;
        double[] halfLost = new double[size * size];
        _algebra.HalfTraces(_sandwich, Weights, halfLost);
        SquareMatrix[] products = [.. _design.Packing.Entries.Select(CoefficientProduct)];
        double[] information = new double[size * size];
        for (int l = 0; l < size; l++)
        {
            for (int m = 0; m < size; m++)
            {
                int entry = l * size + m;
                information[entry] = ordinary[entry] - 2 * halfLost[entry] + Trace(products[l], products[m]) / 2;
            }
            int diagonal = l * size + l;
            if (!(information[diagonal] > Rounding * ordinary[diagonal]))
                information[diagonal] = 0;
        }
        return information;
    }

    /// <summary>Q·Kₗ for one entry l of Vu, with Kₗ = Σ X'W Eₗ W X.</summary>
    private SquareMatrix CoefficientProduct((int Row, int Column) entry)
    {
        (int a, int b) = entry;
        AreaMatrices middle = _design.NewSymmetric();
        foreach ((int i, int j) in _design.Packing.Entries)
        {
            Kernels.Multiply(Weights[i, a], Weights[b, j], middle[i, j]);
            if (a != b)
                Kernels.AddProduct(middle[i, j], Weights[i, b], Weights[a, j], middle[i, j]);
        }
        var k = new SquareMatrix(_design.Size);
        _design.Gram(middle, k.Values);
        var product = new SquareMatrix(_design.Size);
        product.SetProductWithTransposed(_coefficientCovariance, k);
        return product;
    }

    /// <summary>tr(left · right).</summary>
    private static double Trace(SquareMatrix left, SquareMatrix right)
    {
        double sum = 0;
        for (int i = 0; i < left.Order; i++)
        {
            for (int j = 0; j < left.Order; j++)
                sum += left[i, j] * right[j, i];
        }
        return sum;
    }
}
