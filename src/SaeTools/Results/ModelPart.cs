namespace SaeTools;

/// <summary>One part of an automatic model, and its share of the variance that the parts explain.</summary>
public sealed class ModelPart
{
    private readonly Engine.Models.ModelPart _source;

    internal ModelPart(Engine.Models.ModelPart source) => _source = source;

    public string Part => _source.Part;

    public double? Share => Display.Known(_source.Share);

    public override string ToString() => Part;
}
