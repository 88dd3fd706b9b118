using System.Runtime.ExceptionServices;

namespace SaeTools.Engine;

/// <summary>Work on all cores whose failure surfaces as itself.</summary>
internal static class Workers
{
    /// <summary>If several items fail, the first one's exception is thrown, whatever the timing.</summary>
    public static TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> map, int? threads = null)
    {
        var results = new TResult[items.Count];
        var failures = new ExceptionDispatchInfo?[items.Count];
        Parallel.For(
            0,
            items.Count,
            new ParallelOptions { MaxDegreeOfParallelism = threads ?? Environment.ProcessorCount },
            (i, loop) =>
            {
                try
                {
                    results[i] = map(items[i]);
                }
                catch (Exception error)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(error);
                    loop.Break();
                }
            }
        );
        Array.Find(failures, failure => failure is not null)?.Throw();
        return results;
    }
}
