namespace SaeTools.Engine.Diagnostics;

public enum CheckStatus
{
    Pass,
    Warn,
    Info,
}

/// <summary>One test or figure about a fit. NaN is "none".</summary>
public sealed record CheckResult(
    string Indicator,
    string Check,
    double Statistic,
    double PValue,
    CheckStatus Status,
    string? Advice
)
{
    /// <summary>
    /// How far allowing for the finding would move the estimates, in RMSEs: the root mean square over areas.
    /// </summary>
    public double Effect { get; init; } = double.NaN;

    /// <summary>Whether this is the warning to act on first.</summary>
    public bool IsFirst { get; init; }

    /// <summary>What a warning found and what to do, without the words that lead its advice.</summary>
    internal Finding? Finding { get; init; }
}
