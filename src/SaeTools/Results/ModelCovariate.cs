using SaeTools.Engine.Models;

namespace SaeTools;

/// <summary>A covariate's straight-line effect in an automatic model, on the model's scale.</summary>
public sealed class ModelCovariate
{
    private readonly CovariateEffect _source;

    internal ModelCovariate(CovariateEffect source) => _source = source;

    public string Covariate => _source.Covariate;

    public double Importance => _source.Importance;

    public double Coefficient => _source.Coefficient;

    public double StandardError => _source.StandardError;

    public bool Shrunk => _source.IsShrunk;

    public override string ToString() => Covariate;
}
