namespace SaeTools.Engine.Models.NestedError;

/// <summary>How well a fit knows β, s and σ², and the terms that this adds to an MSE (Prasad and Rao).</summary>
internal sealed class NestedPrecision
{
    private readonly NestedParameters _fit;
    private readonly double _covariance;
    private readonly double _areaBias;
    private readonly double _unitBias;

    /// <param name="equation">Last evaluated at the fit.</param>
    public NestedPrecision(UnitSample sample, NestedEquation equation, bool isRestricted)
    {
        _fit = equation.Current;
        double unitVariance = _fit.UnitVariance;
        Coefficients = Array.ConvertAll(equation.InverseGram, value => value * unitVariance);

        // Fisher's information for (s, σ²), with α = σ² + ns, and its inverse.
        double areaInformation = 0;
        double crossInformation = 0;
        double unitInformation = (sample.Records - sample.Areas) / (2 * unitVariance * unitVariance);
        foreach (double n in sample.Sizes)
        {
            double alpha = unitVariance + n * _fit.AreaVariance;
            double weight = 1 / (2 * alpha * alpha);
            areaInformation += n * n * weight;
            crossInformation += n * weight;
            unitInformation += weight;
        }
        double determinant = areaInformation * unitInformation - crossInformation * crossInformation;
        OfAreaVariance = unitInformation / determinant;
        OfUnitVariance = areaInformation / determinant;
        _covariance = -crossInformation / determinant;
        if (isRestricted)
            return;

        // ML's scores lack REML's traces, so its bias is the inverse information times minus half of them.
        double areaTrace = equation.Trace / unitVariance;
        double unitTrace = (sample.Basis.Count - _fit.AreaVariance * areaTrace) / unitVariance;
        _areaBias = -(OfAreaVariance * areaTrace + _covariance * unitTrace) / 2;
        _unitBias = -(_covariance * areaTrace + OfUnitVariance * unitTrace) / 2;
    }

    /// <summary>Q, the covariance matrix of the basis's coefficients.</summary>
    public double[] Coefficients { get; }

    /// <summary>Var(ŝ).</summary>
    public double OfAreaVariance { get; }

    /// <summary>Var(σ̂²).</summary>
    public double OfUnitVariance { get; }

    /// <summary>g₁ + 2g₃, less ML's bias in g₁: the MSE of û if β were known.</summary>
    public double EffectMse(int area)
    {
        double n = _fit.Size(area);
        double alpha = _fit.UnitVariance + n * _fit.AreaVariance;
        double g3 = n * VarianceOf(_fit.UnitVariance, -_fit.AreaVariance) / (alpha * alpha * alpha);
        (double byArea, double byUnit) = EffectVarianceGradient(area);
        double bias = byArea * _areaBias + byUnit * _unitBias;
        return _fit.EffectVariance(area) + 2 * g3 - Math.Min(bias, 0);
    }

    /// <summary>The variance of the estimate of σ² + g₁, which is a unit's variance given the records.</summary>
    public double OfPredictiveVariance(int area)
    {
        (double byArea, double byUnit) = EffectVarianceGradient(area);
        return VarianceOf(byArea, 1 + byUnit);
    }

    /// <summary>∂g₁/∂s = (1 − γ)² and ∂g₁/∂σ² = γ²/n.</summary>
    private (double ByArea, double ByUnit) EffectVarianceGradient(int area)
    {
        double rest = 1 - _fit.Shrinkage(area);
        return (rest * rest, _fit.Size(area) * Math.Pow(_fit.Ratio * rest, 2));
    }

    /// <summary>Var(a·ŝ + b·σ̂²).</summary>
    private double VarianceOf(double a, double b) =>
        a * a * OfAreaVariance + 2 * a * b * _covariance + b * b * OfUnitVariance;
}
