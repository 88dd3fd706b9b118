using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Survey;

/// <summary>The regression behind synthetic estimates, and what a composite needs beside them.</summary>
/// <param name="weightSums">Each area's Σw, 0 without a sample.</param>
/// <param name="sizes">Each area's population; null if it was not given.</param>
internal sealed class SurveyRun(string name, Formula formula, FitSummary summary, double[] weightSums, double[]? sizes)
    : EstimateOrigin
{
    public const string SyntheticMethod = "Synthetic";

    public override IReadOnlyList<string> Names { get; } = [name];

    public override IReadOnlyList<string> Formulas { get; } = [formula.ToString()];

    public override FitSummary Summary => summary;

    public override int Observed => weightSums.Count(sum => sum > 0);

    public double[] WeightSums => weightSums;

    public double[]? Sizes => sizes;

    public SurveyRun Composed(CompositeMethod method) =>
        new(name, formula, summary with { Method = method.ToString() }, weightSums, sizes);
}
