namespace SaeTools.Engine.Survey;

public enum SyntheticMseMethod
{
    /// <summary>The mean of PerArea over the areas.</summary>
    Average,

    /// <summary>(synthetic − direct)² − v(direct).</summary>
    PerArea,

    /// <summary>(synthetic − direct)² − v(synthetic − direct) + v(synthetic).</summary>
    Full,
}

/// <param name="ErrorVariance">The records' column c, to which the variance of their errors is proportional.</param>
public sealed record SyntheticOptions(
    SurveyDesign Design,
    string? PopulationSize = null,
    bool RatioAdjust = false,
    SyntheticMseMethod MseMethod = SyntheticMseMethod.Average,
    string? ErrorVariance = null
);

public enum CompositeMethod
{
    SampleSizeDependent,
    Optimal,
    CommonWeight,
    JamesStein,
}
