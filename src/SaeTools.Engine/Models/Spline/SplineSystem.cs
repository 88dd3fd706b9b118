using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// The mixed-model equations at an area variance s and one variance λ for each spline, and their workspace.
/// With Λ = diag(√λ, 1) it factors M = Λ C'WC Λ + diag(I, 0), which stays regular at λ = 0.
/// </summary>
/// <param name="series">A quicker way to C'WC, where it reaches.</param>
internal sealed class SplineSystem(SplineDesign design, Observations observations, GramSeries? series = null)
{
    private readonly int _size = design.Size;
    private readonly SplineSums _sums = new(design, observations.Areas);
    private readonly double[] _direct = new double[observations.Areas];
    private readonly double[] _synthetic = new double[observations.Areas];
    private readonly double[] _residual = new double[observations.Areas];
    private readonly double[] _squaredWeights = new double[observations.Areas];
    private readonly double[] _matrix = new double[design.Size * design.Size];

    /// <summary>M⁻¹Λ C'Wy: the effects in their own standard deviations, then the linear coefficients.</summary>
    private readonly double[] _standardised = new double[design.Size];
    private readonly double[] _rawCoefficients = new double[design.RawSize];
    private readonly int[] _bentTerms = new int[design.Terms.Length];
    private int _bentCount;
    private double _variance;

    /// <summary>w = 1/(s + ψ).</summary>
    public double[] Weights { get; } = new double[observations.Areas];

    /// <summary>Py = w(y − θ).</summary>
    public double[] WeightedResidual { get; } = new double[observations.Areas];

    /// <summary>C'WC.</summary>
    public double[] Gram { get; } = new double[design.Size * design.Size];

    /// <summary>C'Wy.</summary>
    public double[] Cross { get; } = new double[design.Size];

    /// <summary>The diagonal of Λ.</summary>
    public double[] Scale { get; } = new double[design.Size];

    /// <summary>Of M.</summary>
    public Cholesky Factor { get; } = new(design.Size);

    /// <summary>The random effects, then the linear coefficients.</summary>
    public double[] Coefficients { get; } = new double[design.Size];

    /// <summary>The terms whose λ is above 0. The others' rows of M are those of the identity.</summary>
    public ReadOnlySpan<int> BentTerms => _bentTerms.AsSpan(0, _bentCount);

    public void Load(ReadOnlySpan<double> direct) => direct.CopyTo(_direct);

    /// <summary>Moves every member to the point (s, λ₁, λ₂, …); false if M is singular there.</summary>
    public bool TrySolve(ReadOnlySpan<double> point)
    {
        _variance = Math.Max(0, point[0]);
        Kernels.Weights(observations.Precision, _variance, Weights);
        if (series is not null && series.Reaches(_variance))
            series.Gram(_variance, Gram);
        else
            _sums.Gram(Weights, Gram);
        _sums.Cross(Weights, _direct, Cross);

        Array.Fill(Scale, 1);
        _bentCount = 0;
        for (int k = 0; k < design.Terms.Length; k++)
        {
            Scale.AsSpan(design.EffectsOf(k)).Fill(Math.Sqrt(Math.Max(0, point[k + 1])));
            if (point[k + 1] > 0)
                _bentTerms[_bentCount++] = k;
        }
        FillLowerTriangle();
        if (!Factor.TryFactor(_matrix, _size))
            return false;

        Kernels.Multiply(Cross, Scale, _standardised);
        Factor.Solve(_standardised);
        Kernels.Multiply(_standardised, Scale, Coefficients);
        design.ToRaw(Coefficients, _rawCoefficients);
        design.Predict(_rawCoefficients, _synthetic);
        Kernels.AddScaled(_direct, -1, _synthetic, _residual);
        Kernels.Multiply(Weights, _residual, WeightedResidual);
        return true;
    }

    /// <summary>½[Σ log w − log|M| − y'Py], with the first so many coefficients integrated out.</summary>
    public double LogLikelihood(int order)
    {
        double residualSquares = Kernels.Dot(WeightedResidual, _residual);
        double effectSquares = Kernels.Dot(_standardised.AsSpan(0, design.Effects), _standardised);
        return (Kernels.SumLog(Weights) - Factor.LogDeterminant(order) - (residualSquares + effectSquares)) / 2;
    }

    /// <summary>Writes C'W²C among the bent terms, and the linear columns if wanted, and returns Σw².</summary>
    public double SquaredGram(bool withLinear, Span<double> result)
    {
        Kernels.Multiply(Weights, Weights, _squaredWeights);
        if (series is not null && series.Reaches(_variance))
            series.SquaredGram(_variance, result);
        else
            _sums.Gram(_squaredWeights, BentTerms, withLinear, result);
        return Kernels.Sum(_squaredWeights);
    }

    /// <summary>ΛM⁻¹Λ: the covariance of the first so many coefficients, given the rest.</summary>
    public double[] Covariance(int order)
    {
        double[] covariance = new double[_size * _size];
        Factor.Invert(covariance, order);
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j < _size; j++)
                covariance[i * _size + j] *= Scale[i] * Scale[j];
        }
        return covariance;
    }

    public void Predict(Prediction result)
    {
        _synthetic.CopyTo(result.Synthetic, 0);
        Array.Fill(result.Variance, _variance);
        result.Shrink(_direct, observations);
    }

    [MethodImpl(Kernels.Hot)]
    private void FillLowerTriangle()
    {
        for (int i = 0; i < _size; i++)
        {
            for (int j = 0; j <= i; j++)
                _matrix[i * _size + j] = Scale[i] * Scale[j] * Gram[i * _size + j];
        }
        for (int i = 0; i < design.Effects; i++)
            _matrix[i * _size + i] += 1;
    }
}
