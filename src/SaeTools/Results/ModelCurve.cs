using SaeTools.Engine.Models;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>What was fitted for a curved term. What does not apply to its shape is null.</summary>
public sealed class ModelCurve
{
    private readonly CurveSummary _source;

    internal ModelCurve(CurveSummary source) => _source = source;

    public string Term => _source.Term;

    public string Shape => _source.Shape;

    public double? EffectiveDf => Known(_source.EffectiveDf);

    public int? Segments => _source.Segments;

    public double? Variance => _source.Variance;

    public string? Direction => _source.Direction;

    public int? Steps => _source.Steps;

    public double? MeanBandwidth => _source.MeanBandwidth;

    public double? VarianceBandwidth => _source.VarianceBandwidth;

    public override string ToString() => $"{Term}: {_source}";
}
