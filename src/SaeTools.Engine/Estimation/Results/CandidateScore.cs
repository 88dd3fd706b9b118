using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Estimation;

/// <summary>A candidate's criteria. NaN is "not computed", and all are NaN if it could not be fitted.</summary>
public sealed record CandidateScore(Formula Formula)
{
    /// <summary>Null if it could not be fitted.</summary>
    public int? Rank { get; init; }

    public double XGaic { get; init; } = double.NaN;

    public double CGaic { get; init; } = double.NaN;

    public double YGaic { get; init; } = double.NaN;

    public double XGdf { get; init; } = double.NaN;

    public double CGdf { get; init; } = double.NaN;

    public double Aic { get; init; } = double.NaN;

    public double Bic { get; init; } = double.NaN;

    public double Variance { get; init; } = double.NaN;

    /// <summary>The standard error of the criterion that ranked it.</summary>
    public double MonteCarloError { get; init; } = double.NaN;

    public string? Note { get; init; }

    internal double ParameterCount { get; init; }

    internal SaeException? Failure { get; init; }
}
