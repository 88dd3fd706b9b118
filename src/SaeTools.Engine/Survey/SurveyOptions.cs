namespace SaeTools.Engine.Survey;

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
