namespace SaeTools.Engine.Survey;

public enum Statistic
{
    Mean,
    Total,
}

/// <summary>The columns that describe a survey's design. Each may be absent.</summary>
public sealed record SurveyDesign(
    string? Area = null,
    string? Weight = null,
    string? Stratum = null,
    string? Cluster = null
)
{
    /// <summary>True if the variance is Σw(w−1)…, and false if it is taken between clusters or records.</summary>
    internal bool HasOnlyWeights => Weight is not null && Stratum is null && Cluster is null;
}

public enum SyntheticMseMethod
{
    Average,
    PerArea,
}

public sealed record SyntheticOptions(
    SurveyDesign Design,
    string? PopulationSize = null,
    bool RatioAdjust = false,
    SyntheticMseMethod MseMethod = SyntheticMseMethod.Average
);

public enum CompositeMethod
{
    SampleSizeDependent,
    Optimal,
    CommonWeight,
    JamesStein,
}
