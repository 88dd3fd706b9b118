using System.Collections.Concurrent;

namespace SaeTools.Engine;

public sealed record Notice(string Text, bool IsWarning);

public sealed record Progress(string Activity, double Fraction);

/// <summary>The engine's only channel to its caller: notices, progress and cancellation. Safe on any thread.</summary>
public sealed class RunContext(CancellationToken cancellation = default)
{
    private readonly ConcurrentQueue<Notice> _notices = new();
    private volatile Progress? _progress;
    private RunContext? _parent;

    public CancellationToken Cancellation { get; } = cancellation;

    public Progress? Progress => _progress;

    public void Warn(string text) => _notices.Enqueue(new Notice(text, IsWarning: true));

    /// <summary>
    /// One warning for a whole set of areas, with their count and the first few; none for an empty set.
    /// </summary>
    public void WarnAreas(IReadOnlyCollection<string> areas, string problem, string consequence)
    {
        if (areas.Count > 0)
            Warn($"{Wording.Count(areas.Count, "area")} {problem} ({Wording.FirstFew(areas)}). {consequence}");
    }

    public void Note(string text) => _notices.Enqueue(new Notice(text, IsWarning: false));

    /// <summary>Gives the notices of a trial that has turned out to concern the user.</summary>
    public void Pass(IEnumerable<Notice> notices)
    {
        foreach (Notice notice in notices)
            _notices.Enqueue(notice);
    }

    public void Report(string activity, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        _progress = new Progress(activity, fraction);
        _parent?.Report(activity, fraction);
    }

    public IEnumerable<Notice> TakeNotices()
    {
        while (_notices.TryDequeue(out Notice? notice))
            yield return notice;
    }

    /// <summary>Shares cancellation and progress, for trial fits whose notices are not the user's concern.</summary>
    public RunContext WithOwnNotices() => new(Cancellation) { _parent = this };
}
