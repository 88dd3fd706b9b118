using SaeTools.Engine.Diagnostics;
using static SaeTools.Display;

namespace SaeTools;

/// <summary>One test or figure about a fit.</summary>
public sealed class ModelCheck
{
    private readonly CheckResult _source;

    internal ModelCheck(CheckResult source) => _source = source;

    public string Indicator => _source.Indicator;

    public string Check => _source.Check;

    public double? Statistic => Known(_source.Statistic);

    public double? PValue => Known(_source.PValue);

    public string Status => _source.Status.ToString();

    public string? Advice => _source.Advice;

    public double? Effect => Known(_source.Effect);

    public override string ToString() => $"{Check}: {Status}";
}
