namespace SaeTools.Engine.Diagnostics;

/// <summary>What a test found, and the words for it should it warn.</summary>
/// <param name="Effect">As <see cref="CheckResult.Effect"/>.</param>
/// <param name="Problem">A sentence without its full stop.</param>
/// <param name="Step">What to do about it, in the imperative and in lower case. It must work on this fit.</param>
internal sealed record Finding(double Statistic, double PValue, double Effect, string Problem, string Step)
{
    public const double Level = 0.05;

    /// <summary>A shift of e RMSEs is a share e² of the MSE: these are 4% and 16% of it.</summary>
    private const double SmallEffect = 0.2;
    private const double LargeEffect = 0.4;

    /// <summary>
    /// How much a cause counts for in the order of warnings, since mending it also shrinks the others.
    /// </summary>
    private const double CauseWeight = 2;

    /// <summary>
    /// Whether it is a pattern that the model lacks, which also sets off the tests of variances and shape.
    /// </summary>
    public bool IsCause { get; init; }

    /// <summary>
    /// The largest is the warning to act on first. A cause of unknown effect counts as one that just matters.
    /// </summary>
    public double Priority =>
        (IsCause, Effect) switch
        {
            (true, >= SmallEffect) => CauseWeight * Effect,
            (true, double.NaN) => CauseWeight * SmallEffect,
            _ => Effect,
        };

    /// <summary>Empty where the effect is not known.</summary>
    public string Weight =>
        Effect switch
        {
            < SmallEffect => $"It matters little: {Shift}.",
            < LargeEffect => $"It matters somewhat: {Shift}.",
            >= LargeEffect => $"It matters a lot: {Shift}.",
            _ => "",
        };

    private string Shift =>
        FormattableString.Invariant($"allowing for it would move the estimates by about {Effect:0.00} of their RMSE");

    public CheckResult AsResult(string indicator, string check) => AsResult(indicator, check, warns: PValue < Level);

    public CheckResult AsResult(string indicator, string check, bool warns)
    {
        string? advice = warns ? $"{Problem}: {Step}. {Weight}".TrimEnd() : null;
        return new CheckResult(indicator, check, Statistic, PValue, warns ? CheckStatus.Warn : CheckStatus.Pass, advice)
        {
            Effect = Effect,
            Finding = warns ? this : null,
        };
    }

    /// <summary>
    /// Marks the warning to act on first among one indicator's checks, and says so if there are several.
    /// </summary>
    public static IEnumerable<CheckResult> Prioritise(IReadOnlyList<CheckResult> checks)
    {
        CheckResult[] warnings = [.. checks.Where(check => check.Status == CheckStatus.Warn)];
        CheckResult? first = warnings.MaxBy(check => check.Finding!.Priority);
        string lead = warnings.Length > 1 ? "Start here. " : "";
        return checks.Select(check =>
            ReferenceEquals(check, first) ? check with { IsFirst = true, Advice = lead + check.Advice } : check
        );
    }
}
