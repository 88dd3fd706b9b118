using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Releases;

public enum Direction
{
    Higher,
    Lower,
}

/// <summary>The best rating that is suppressed.</summary>
public enum SuppressedQuality
{
    Unreliable,
    Caution,
}

/// <summary>How estimates are labelled, rounded and suppressed.</summary>
public sealed record ReleaseOptions
{
    public PerIndicator<string?> Title { get; init; } = new(nameof(Title), null);

    public PerIndicator<string?> Unit { get; init; } = new(nameof(Unit), null);

    public PerIndicator<double?> Multiplier { get; init; } = new(nameof(Multiplier), null);

    public PerIndicator<int?> Digits { get; init; } = new(nameof(Digits), null);

    public PerIndicator<Direction?> Better { get; init; } = new(nameof(Better), null);

    public PerIndicator<SuppressedQuality?> Suppress { get; init; } = new(nameof(Suppress), null);

    public PerIndicator<int?> MinimumSample { get; init; } = new(nameof(MinimumSample), null);

    public PerIndicator<int?> MinimumCount { get; init; } = new(nameof(MinimumCount), null);

    /// <summary>The column of sample sizes, where the fit does not know it.</summary>
    public PerIndicator<string?> SampleSize { get; init; } = new(nameof(SampleSize), null);

    /// <summary>The rows whose figures the user has blanked.</summary>
    public IReadOnlySet<SetCell> Withheld { get; init; } = new HashSet<SetCell>();

    /// <summary>A misspelt rule of suppression would publish what must be withheld, so it is an error.</summary>
    internal void CheckNames(IReadOnlyList<string> indicators, RunContext context)
    {
        string? unsuppressed = Suppress.Misspelling(indicators)
            ?? MinimumSample.Misspelling(indicators)
            ?? MinimumCount.Misspelling(indicators)
            ?? SampleSize.Misspelling(indicators);
        if (unsuppressed is not null)
            throw new SaeException(ErrorId.InvalidArgument, unsuppressed);
        string?[] doubts =
        [
            Title.Misspelling(indicators),
            Unit.Misspelling(indicators),
            Multiplier.Misspelling(indicators),
            Digits.Misspelling(indicators),
            Better.Misspelling(indicators),
        ];
        foreach (string doubt in doubts.OfType<string>())
            context.Warn(doubt);
    }
}
