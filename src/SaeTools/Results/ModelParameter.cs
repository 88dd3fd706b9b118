using SaeTools.Engine.Estimation;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>A coefficient, a variance or the correlation, with its Wald test and interval.</summary>
public sealed class ModelParameter
{
    private readonly ParameterInference _source;

    internal ModelParameter(ParameterInference source) => _source = source;

    public string? Indicator => _source.Indicator;

    public string Term => _source.Term;

    public double? Estimate => Known(_source.Estimate);

    public double? StandardError => Known(_source.StandardError);

    public double? PValue => Known(_source.PValue);

    public double? Lower => Known(_source.Lower);

    public double? Upper => Known(_source.Upper);

    public override string ToString() => $"{Term} = {Number(Estimate)}";
}
