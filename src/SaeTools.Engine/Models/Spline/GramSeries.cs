using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// C'WC and C'W²C near the fitted area variance s₀, where refits and intervals stay, without a pass over the areas.
/// With w₀ the weights at s₀, u = w₀/max w₀ and x = (s₀ − s)·max w₀, the weights at s are w = w₀/(1 − xu). Hence w = w₀
/// Σ xᵐuᵐ and w² = w₀·max w₀ Σ m xᵐ⁻¹uᵐ, and the matrices C'diag(w₀uᵐ)C serve every replicate.
/// </summary>
internal sealed class GramSeries
{
    /// <summary>Beyond this |x| the series is no quicker than the sums themselves.</summary>
    private const double Radius = 0.25;

    /// <summary>A term that is this share of the first is lost in its rounding.</summary>
    private const double NegligibleTerm = 1e-16;

    /// <summary>Enough for the terms to become negligible at the radius.</summary>
    private const int Powers = 31;

    /// <summary>The matrices of a larger design would not stay in the processor's cache.</summary>
    private const int MostCoefficients = 200;

    private readonly double _centre;
    private readonly double _largestWeight;
    private readonly double[][] _grams = new double[Powers][];

    private GramSeries(SplineDesign design, Observations observations, double centre)
    {
        double[] weights = new double[observations.Areas];
        Kernels.Weights(observations.Precision, centre, weights);
        _centre = centre;
        _largestWeight = weights.Max();

        double[] relative = Array.ConvertAll(weights, weight => weight / _largestWeight);
        double[] term = [.. weights];
        var sums = new SplineSums(design, observations.Areas);
        for (int power = 0; power < Powers; power++)
        {
            _grams[power] = new double[design.Size * design.Size];
            sums.Gram(term, _grams[power]);
            Kernels.Multiply(term, relative, term);
        }
    }

    /// <summary>Null where it would not pay.</summary>
    public static GramSeries? About(double variance, SplineDesign design, Observations observations) =>
        design.Size <= MostCoefficients ? new GramSeries(design, observations, variance) : null;

    public bool Reaches(double variance) => Math.Abs(Distance(variance)) <= Radius;

    /// <summary>C'WC.</summary>
    public void Gram(double variance, Span<double> result)
    {
        double x = Distance(variance);
        Span<double> factors = stackalloc double[Powers];
        int terms = 0;
        for (double power = 1; Math.Abs(power) > NegligibleTerm; power *= x)
            factors[terms++] = power;
        ColumnKernels.Combine(_grams.AsSpan(0, terms), factors, result);
    }

    /// <summary>C'W²C.</summary>
    public void SquaredGram(double variance, Span<double> result)
    {
        double x = Distance(variance);
        Span<double> factors = stackalloc double[Powers];
        int m = 1;
        for (double power = 1; m * Math.Abs(power) > NegligibleTerm; power *= x)
        {
            factors[m] = _largestWeight * m * power;
            m++;
        }
        ColumnKernels.Combine(_grams.AsSpan(1..m), factors[1..], result);
    }

    private double Distance(double variance) => (_centre - variance) * _largestWeight;
}
