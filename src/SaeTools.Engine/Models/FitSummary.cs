namespace SaeTools.Engine.Models;

public enum FitMethod
{
    REML,
    ML,
    Moment,
    AdjustedREML,
}

public enum ParameterKind
{
    Coefficient,
    Variance,
    Correlation,
}

/// <summary>An estimate and its standard error; NaN where unknown.</summary>
/// <param name="Indicator">Its index, or -1 for a parameter of both.</param>
public sealed record Parameter(
    string Term,
    double Estimate,
    double StandardError,
    ParameterKind Kind = ParameterKind.Coefficient,
    int Indicator = 0
)
{
    internal static Parameter Variance(double estimate, double standardError, int indicator = 0) =>
        new("(Variance)", estimate, standardError, ParameterKind.Variance, indicator);
}

/// <summary>What was fitted for a curved term. What does not apply to its shape is null.</summary>
public sealed record CurveSummary(string Term, string Shape, double EffectiveDf)
{
    public int? Segments { get; init; }

    public double? Variance { get; init; }

    public string? Direction { get; init; }

    public int? Steps { get; init; }

    public double? MeanBandwidth { get; init; }

    public double? VarianceBandwidth { get; init; }

    /// <summary>
    /// In each observed area, what the curve adds to θ beyond the covariate's own coefficient, up to a constant.
    /// </summary>
    internal double[] Effect { get; init; } = [];

    public override string ToString()
    {
        List<string> parts = [];
        if (Steps is { } steps)
            parts.Add($"{Direction!.ToLowerInvariant()}, {Wording.Count(steps, "step")}");
        else
            parts.Add($"{Wording.Number(EffectiveDf, 3)} effective degrees of freedom");
        if (Segments is { } segments)
            parts.Add(Wording.Count(segments, "segment"));
        if (MeanBandwidth is { } mean)
            parts.Add($"mean bandwidth {Wording.Number(mean, 4)}");
        if (VarianceBandwidth is { } variance)
            parts.Add($"variance bandwidth {Wording.Number(variance, 4)}");
        return string.Join(", ", parts);
    }
}

/// <summary>One part of an automatic model, and its share of the variance that the parts explain.</summary>
public sealed record ModelPart(string Part, double Share);

/// <summary>A covariate's straight-line effect in an automatic model, on the model's scale.</summary>
/// <param name="Importance">The size of the effect of one standard deviation.</param>
/// <param name="Coefficient">The effect of one unit.</param>
public sealed record CovariateEffect(
    string Covariate,
    double Importance,
    double Coefficient,
    double StandardError,
    bool IsShrunk
);

/// <param name="LogLikelihood">The ordinary one, at the fitted θ and variances.</param>
/// <param name="ParameterCount">What AIC and BIC charge for, variances included.</param>
/// <param name="Values">The number of direct estimates fitted.</param>
public sealed record FitSummary(
    string Method,
    int Iterations,
    bool OnBoundary,
    double LogLikelihood,
    double ParameterCount,
    int Values,
    IReadOnlyList<Parameter> Parameters
)
{
    public IReadOnlyList<CurveSummary> Curves { get; init; } = [];

    /// <summary>What an automatic model decided, each with its reason.</summary>
    public IReadOnlyList<string> Choices { get; init; } = [];

    public IReadOnlyList<ModelPart> Parts { get; init; } = [];

    /// <summary>The most important first.</summary>
    public IReadOnlyList<CovariateEffect> Covariates { get; init; } = [];

    public double Aic => 2 * ParameterCount - 2 * LogLikelihood;

    public double Bic => Math.Log(Values) * ParameterCount - 2 * LogLikelihood;
}
