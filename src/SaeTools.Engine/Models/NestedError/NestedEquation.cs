using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>
/// The score of y = x'β + u + e in the ratio λ = s/σ², with β and σ² at their best for it, and its workspace. After
/// one pass over the records, each λ needs only the areas' sums (Battese, Harter and Fuller).
/// </summary>
internal sealed class NestedEquation(UnitSample sample, bool isRestricted) : IVarianceEquation
{
    /// <summary>Beyond this ratio the records of an area do not differ at all.</summary>
    public const double LargestRatio = 1e10;

    private readonly int _size = sample.Basis.Count;
    private readonly Cholesky _factor = new(sample.Basis.Count);

    // The sums are those of the least-squares residuals, so that a close fit does not cancel.
    private readonly double[] _leastSquares = new double[sample.Basis.Count];
    private readonly double[] _residuals = new double[sample.Records];
    private readonly double[] _meanResiduals = new double[sample.Areas];
    private readonly double[] _withinCross = new double[sample.Basis.Count];
    private double _withinSquares;

    private readonly double[] _weights = new double[sample.Areas];
    private readonly double[] _scratch = new double[sample.Areas];
    private readonly double[] _correction = new double[sample.Basis.Count];
    private readonly double[] _gram = new double[sample.Basis.Count * sample.Basis.Count];
    private readonly double[] _squaredGram = new double[sample.Basis.Count * sample.Basis.Count];

    /// <summary>The parameters at the ratio last evaluated. The next evaluation overwrites them.</summary>
    public NestedParameters Current { get; } = new(sample);

    /// <summary>(X'V⁻¹X)⁻¹ for V in units of σ².</summary>
    public double[] InverseGram { get; } = new double[sample.Basis.Count * sample.Basis.Count];

    /// <summary>r'V⁻¹r for V in units of σ².</summary>
    public double ResidualSquares { get; private set; }

    /// <summary>tr((X'V⁻¹X)⁻¹ Σa²x̄x̄'), what estimating β takes from the score of λ.</summary>
    public double Trace { get; private set; }

    private int Freedom => isRestricted ? sample.Records - _size : sample.Records;

    public void Load(ReadOnlySpan<double> response)
    {
        for (int j = 0; j < _size; j++)
            _leastSquares[j] = Kernels.Dot(response, sample.Columns[j]);
        ColumnKernels.Combine(sample.Columns, _leastSquares, _residuals);
        Kernels.AddScaled(response, -1, _residuals, _residuals);
        sample.Centre(_residuals, _meanResiduals);
        _withinSquares = Kernels.Dot(_residuals, _residuals);
        for (int j = 0; j < _size; j++)
            _withinCross[j] = Kernels.Dot(_residuals, sample.Deviations[j]);
    }

    public (double Value, double Slope) Evaluate(double variance)
    {
        double ratio = variance;
        if (ratio > LargestRatio || !TrySolve(ratio))
            return (double.NaN, double.NaN);

        // With a = n/(1 + nλ) and r̄ = ȳ − x̄'β, twice the score is Σ(a·r̄)²/σ² − Σa, plus the trace for REML.
        Kernels.Multiply(_weights, Current.MeanResiduals, _scratch);
        double scoreSquares = Kernels.Dot(_scratch, _scratch);
        ResidualSquares = WithinSquares() + Kernels.Dot(_scratch, Current.MeanResiduals);
        Current.Ratio = ratio;
        Current.UnitVariance = ResidualSquares / Freedom;

        Kernels.Multiply(_weights, _weights, _scratch);
        ColumnKernels.Cross(sample.Means, _scratch, sample.Means, _squaredGram, _size);
        _factor.Invert(InverseGram, _size);
        Trace = Kernels.Dot(InverseGram, _squaredGram);
        double score = scoreSquares / Current.UnitVariance - Kernels.Sum(_weights) + (isRestricted ? Trace : 0);
        return (score, -Kernels.Sum(_scratch));
    }

    /// <summary>What the method maximises, at the ratio last evaluated and up to a constant.</summary>
    public double Objective()
    {
        double forCoefficients = isRestricted ? _factor.LogDeterminant(_size) : 0;
        return -(Freedom * Math.Log(ResidualSquares) + LogDeterminant() + forCoefficients) / 2;
    }

    /// <summary>The ordinary log-likelihood at the current parameters.</summary>
    public double LogLikelihood()
    {
        double normalising = sample.Records * Math.Log(2 * Math.PI * Current.UnitVariance) + LogDeterminant();
        return -(normalising + ResidualSquares / Current.UnitVariance) / 2;
    }

    /// <summary>log|V| = Σ log(1 + nλ).</summary>
    private double LogDeterminant() => Kernels.SumLog(sample.Sizes) - Kernels.SumLog(_weights);

    /// <summary>Generalised least squares: X'V⁻¹X is the sum within areas plus Σa·x̄x̄'.</summary>
    private bool TrySolve(double ratio)
    {
        Kernels.Weights(sample.Sizes, ratio, _weights);
        ColumnKernels.Cross(sample.Means, _weights, sample.Means, _gram, _size);
        Kernels.AddScaled(_gram, 1, sample.WithinProducts, _gram);
        if (!_factor.TryFactor(_gram, _size))
            return false;
        Kernels.Multiply(_weights, _meanResiduals, _scratch);
        for (int j = 0; j < _size; j++)
            _correction[j] = _withinCross[j] + Kernels.Dot(_scratch, sample.Means[j]);
        _factor.Solve(_correction);

        Kernels.AddScaled(_leastSquares, 1, _correction, Current.Coefficients);
        ColumnKernels.Combine(sample.Means, _correction, _scratch);
        Kernels.AddScaled(_meanResiduals, -1, _scratch, Current.MeanResiduals);
        return true;
    }

    /// <summary>Σ(y − ȳ − (x − x̄)'β)².</summary>
    private double WithinSquares()
    {
        double explained = 2 * Kernels.Dot(_correction, _withinCross);
        return Math.Max(0, _withinSquares - explained + Kernels.Form(sample.WithinProducts, _size, _correction));
    }
}
