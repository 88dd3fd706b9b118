using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Survey;

/// <summary>The regression behind synthetic estimates, and what a composite needs beside them.</summary>
internal sealed class SurveyRun(string name, string formula, FitSummary summary, CompositeBasis basis) : EstimateOrigin
{
    public const string SyntheticMethod = "Synthetic";

    public override IReadOnlyList<string> Names { get; } = [name];

    public override IReadOnlyList<string> Formulas { get; } = [formula];

    public override FitSummary Summary => summary;

    public override int Observed => basis.WeightSums.Count(sum => sum > 0);

    public CompositeBasis Basis => basis;

    public bool IsSynthetic => summary.Method == SyntheticMethod;

    public override bool IsExact(int cell) => !IsSynthetic && basis.IsCountedInFull[cell];

    public SurveyRun Composed(CompositeMethod method) =>
        new(name, formula, summary with { Method = method.ToString() }, basis);
}

/// <summary>What the survey says of each area, without its records.</summary>
/// <param name="WeightSums">Σw; NaN without a sample.</param>
/// <param name="Sizes">The populations that the weights count; null if either was not given.</param>
internal sealed record CompositeBasis(
    double[] WeightSums,
    double[]? Sizes,
    bool WeightsAverageAboutOne,
    bool[] IsCountedInFull,
    BlendErrors Errors
);
