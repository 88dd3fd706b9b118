namespace SaeTools.Engine.Models.Posterior;

/// <summary>
/// A variance or a correlation with a flat prior, on a coordinate u without bounds: log s, or atanh ρ. There the
/// posterior has a peak even when the fit is on a boundary.
/// </summary>
/// <param name="Start">A value of u near that peak.</param>
/// <param name="Ceiling">For a variance, where its prior starts to fall; NaN for a correlation.</param>
internal readonly record struct FreeParameter(double Start, double Ceiling)
{
    /// <summary>The fewest areas beyond the coefficients that give a variance a finite posterior mean.</summary>
    public const int LeastDegrees = 5;

    /// <summary>In total variances. So far out, the prior is flat wherever a finite mean has any weight.</summary>
    private const double FarCeiling = 1e8;

    /// <summary>In total variances. With too few to spare, this alone keeps the mean finite.</summary>
    private const double NearCeiling = 30;

    /// <summary>A correlation starts inside its bounds, where atanh is finite.</summary>
    private const double LargestStart = 0.9;

    /// <summary>The prior is flat in the variance to this power.</summary>
    public double Power { get; init; } = 1;

    private bool IsCorrelation => double.IsNaN(Ceiling);

    /// <param name="error">The estimate's standard error, or any positive guess at it.</param>
    /// <param name="total">The typical variance of a direct estimate about the regression, s + ψ.</param>
    /// <param name="spare">
    /// The number of areas, or groups, that inform it, less the coefficients that they pay for.
    /// </param>
    public static FreeParameter Variance(double estimate, double error, double total, double spare) =>
        new(Math.Log(estimate + error), (spare >= LeastDegrees ? FarCeiling : NearCeiling) * total);

    public static FreeParameter Correlation(double estimate)
    {
        double start = double.IsNaN(estimate) ? 0 : Math.Clamp(estimate, -LargestStart, LargestStart);
        return new FreeParameter(Math.Atanh(start), double.NaN);
    }

    public double Value(double u) => IsCorrelation ? Math.Tanh(u) : Math.Exp(u);

    /// <summary>The log prior density of u: dρ/du = 1/cosh²u, or s to its power, times (1 + s/ceiling)⁻³.</summary>
    public double LogPrior(double u) =>
        IsCorrelation ? -2 * Math.Log(Math.Cosh(u)) : Power * u - 3 * Math.Log(1 + Math.Exp(u) / Ceiling);
}
