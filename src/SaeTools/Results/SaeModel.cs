using SaeTools.Engine.Estimation;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>The summary of one fit.</summary>
public sealed class SaeModel
{
    private readonly EstimateSet _set;

    /// <param name="last">The set itself, or sums of it.</param>
    internal SaeModel(EstimateSet set, EstimateSet? last = null)
    {
        _set = set;
        Command = Derivation.Pipeline(last ?? set, set.Origin);
    }

    public string Model => string.Join("; ", _set.Origin.Formulas.Distinct());

    public string Method => _set.Origin.Summary.Method;

    public string Transform => _set.Transform.ToString();

    public int Areas => _set.Input.DistinctAreas.Length;

    public int Observed => _set.Origin.Observed;

    public int Iterations => _set.Origin.Summary.Iterations;

    public bool OnBoundary => _set.Origin.Summary.OnBoundary;

    public double? LogLikelihood => Known(_set.Origin.Summary.LogLikelihood);

    public double? Aic => Known(_set.Origin.Summary.Aic);

    public double? Bic => Known(_set.Origin.Summary.Bic);

    public ModelParameter[] Parameters =>
        [.. ParameterInference.Of(_set).Select(parameter => new ModelParameter(parameter))];

    public ModelScore[] Candidates => [.. _set.Origin.Candidates.Select(score => new ModelScore(score))];

    public ModelCurve[] Curves => [.. _set.Origin.Summary.Curves.Select(curve => new ModelCurve(curve))];

    public string? Command { get; }

    public string? Family => _set.Origin.Family?.ToString();

    public string[] Choices => [.. _set.Origin.Summary.Choices];

    public ModelPart[] Parts => [.. _set.Origin.Summary.Parts.Select(part => new ModelPart(part))];

    public ModelCovariate[] Covariates => [.. _set.Origin.Summary.Covariates.Select(x => new ModelCovariate(x))];

    public override string ToString() => Model;
}
