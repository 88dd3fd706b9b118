using SaeTools.Engine.Estimation;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>One candidate in a ranking. Lower criteria are better.</summary>
public sealed class ModelScore
{
    private readonly CandidateScore _source;

    internal ModelScore(CandidateScore source) => _source = source;

    public int? Rank => _source.Rank;

    public string Model => _source.Formula.ToString();

    public bool Selected => _source.Rank == 1;

    public double? XGaic => Known(_source.XGaic);

    public double? CGaic => Known(_source.CGaic);

    public double? YGaic => Known(_source.YGaic);

    public double? XGdf => Known(_source.XGdf);

    public double? CGdf => Known(_source.CGdf);

    public double? MonteCarloError => Known(_source.MonteCarloError);

    public double? Aic => Known(_source.Aic);

    public double? Bic => Known(_source.Bic);

    public double? Variance => Known(_source.Variance);

    public string? Note => _source.Note;

    public override string ToString() => Model;
}
