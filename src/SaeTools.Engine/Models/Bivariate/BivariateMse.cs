using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Bivariate;

/// <summary>The analytic 2×2 MSE, in a form that needs neither Vu⁻¹ nor Ve⁻¹ and so holds on the boundary.</summary>
internal sealed class BivariateMse
{
    /// <summary>The derivatives of Vu by σ₁², σ₂² and σ₁₂.</summary>
    private static readonly Matrix2[] Derivatives = [new(1, 0, 0, 0), new(0, 0, 0, 1), new(0, 1, 1, 0)];

    private readonly BivariateDesign _design;
    private readonly PairColumns _weights,
        _leverage;
    private readonly Matrix2 _bias;

    public BivariateMse(BivariateDesign design, BivariateLikelihood fitted, FitMethod method)
    {
        (_design, _weights, _leverage) = (design, fitted.Weights, new PairColumns(design.Areas));
        CoefficientCovariance = fitted.Factor.Inverse();
        design.Leverage(CoefficientCovariance, _leverage);
        double[] information = new double[9];
        fitted.Information(information);

        // REML's own information is singular if the few areas with both values are fitted exactly; ML's then stands in.
        var factor = new Cholesky(3);
        if (
            !(method == FitMethod.REML && factor.TryFactor(Restricted(information), 3))
            && !factor.TryFactor(information, 3)
        )
            throw UnivariateFit.NotConverged("bivariate fit");
        VarianceCovariance = factor.Inverse();
        if (method == FitMethod.ML)
        {
            // b = −½ C h, with hₗ = tr(Q Σ X'W Eₗ W X).
            Matrix2 sum = PairKernels.SumSandwich(_weights, _leverage);
            double[] bias = [-sum.A / 2, -sum.D / 2, -sum.B];
            factor.Solve(bias);
            _bias = new Matrix2(bias[0], bias[2], bias[2], bias[1]);
        }
    }

    /// <summary>Q = (X'WX)⁻¹.</summary>
    public double[] CoefficientCovariance { get; }

    /// <summary>C, the inverse Fisher information of (σ₁², σ₂², σ₁₂).</summary>
    public double[] VarianceCovariance { get; }

    /// <summary>G₁ + G₂ + 2G₃ − bias = L·Vu + L(XQX' + 2 Σ Cₗₘ Eₗ W Eₘ − Σ bₗEₗ)L', with L = I − Vu·W.</summary>
    [MethodImpl(Kernels.Hot)]
    public (double[] Own, double[] Cross) Compute(Matrix2 effects)
    {
        int areas = _design.Areas;
        Matrix2[] mixed =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(l =>
                    VarianceCovariance[3 * l] * Derivatives[0]
                    + VarianceCovariance[3 * l + 1] * Derivatives[1]
                    + VarianceCovariance[3 * l + 2] * Derivatives[2]
                ),
        ];
        var layout = new CellLayout(areas, Indicators: 2);
        double[] mse = new double[layout.Cells];
        double[] cross = new double[layout.CrossTerms];
        for (int d = 0; d < areas; d++)
        {
            Matrix2 w = _weights[d],
                rest = Matrix2.Identity - effects * w,
                inner = _leverage[d];
            for (int l = 0; l < 3; l++)
                inner += 2 * (Derivatives[l] * w * mixed[l]);
            Matrix2 uncorrected = rest * (effects + inner * rest.Transposed),
                total = uncorrected - rest * _bias * rest.Transposed;
            if (!(total.A > 0 && total.D > 0))
                total = uncorrected;
            mse[layout.Cell(0, d)] = Math.Max(0, total.A);
            mse[layout.Cell(1, d)] = Math.Max(0, total.D);
            cross[d] = total.B;
        }
        return (mse, cross);
    }

    /// <summary>½ tr(P Eₗ P Eₘ) = ML's − Σ tr(XQX' W Eₗ W Eₘ W) + ½ tr(Q Kₗ Q Kₘ), with Kₗ = Σ X'W Eₗ W X.</summary>
    [MethodImpl(Kernels.Hot)]
    private double[] Restricted(double[] ordinary)
    {
        int size = _design.Size;
        double[] information = [.. ordinary],
            gram = new double[size * size];
        double[][] products = [new double[size * size], new double[size * size], new double[size * size]];
        var middle = new PairColumns(_design.Areas);
        for (int l = 0; l < 3; l++)
        {
            Matrix2 sum = default;
            for (int d = 0; d < _design.Areas; d++)
            {
                Matrix2 w = _weights[d],
                    sandwich = w * Derivatives[l] * w;
                (middle.First[d], middle.Second[d], middle.Cross[d]) = (sandwich.A, sandwich.D, sandwich.B);
                sum += w * _leverage[d] * sandwich;
            }
            for (int m = 0; m < 3; m++)
                information[3 * l + m] -= (sum * Derivatives[m]).Trace;
            _design.Gram(middle, gram);
            for (int i = 0; i < gram.Length; i++)
                products[l][i] = Kernels.Dot(
                    CoefficientCovariance.AsSpan(i / size * size, size),
                    gram.AsSpan(i % size * size)
                );
        }
        for (int entry = 0; entry < 9; entry++)
        {
            for (int i = 0; i < gram.Length; i++)
                information[entry] += products[entry / 3][i] * products[entry % 3][i % size * size + i / size] / 2;
        }
        // Less than a billionth of ML's information is rounding.
        for (int l = 0; l < 3; l++)
            information[4 * l] = information[4 * l] > 1e-9 * ordinary[4 * l] ? information[4 * l] : 0;
        return information;
    }
}
