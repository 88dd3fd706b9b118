namespace SaeTools.Engine.Models.Mixed;

/// <summary>Dense columns whose coefficients are independent normals with one variance τ, which is estimated.</summary>
/// <param name="Term">What a summary calls τ.</param>
internal sealed record Ridge(string Term, double[][] Columns);

/// <summary>The gamma prior shape · log τ − rate · τ, as a log density of log τ. It keeps τ above 0.</summary>
internal readonly record struct VariancePrior(double Shape, double Rate);

/// <summary>What lets a mixed model hold more than its data could fit: ridges, and a prior for each variance.</summary>
/// <param name="PriorOf">By a variance's term.</param>
/// <param name="LooseVariance">Of a loose coefficient: so large that the data alone decide it, where they can.</param>
internal sealed record Regularisation(Ridge[] Ridges, Func<string, VariancePrior> PriorOf, double LooseVariance)
{
    /// <summary>So many covariates can be set loose besides those that were included.</summary>
    public const int MostStrong = 5;

    /// <summary>Standardised. Any of them can get a loose coefficient, beside its part in a ridge.</summary>
    public double[][] Covariates { get; init; } = [];

    /// <summary>The covariates that are always loose.</summary>
    public int[] Included { get; init; } = [];

    /// <summary>Those that the data have shown to be strong.</summary>
    public int[] Strong { get; init; } = [];
}
