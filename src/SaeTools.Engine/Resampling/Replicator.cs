using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <param name="Threads">Null for all cores. It never changes a result.</param>
public sealed record ReplicateOptions(int Replicates, int Seed = ReplicateOptions.DefaultSeed, int? Threads = null)
{
    public const int DefaultSeed = 1;
}

/// <summary>One thread's workspace for replicates.</summary>
internal interface IReplicate
{
    /// <summary>Adds this replicate's terms to the sums, or returns false and adds nothing.</summary>
    bool TryRun(int replicate, ref NormalStream stream, Span<double> sums);
}

/// <summary>
/// Runs replicates on many threads with one result for any number of them: each replicate has its own random stream,
/// batches have a fixed size, and their sums are added in order.
/// </summary>
internal sealed class Replicator
{
    private const int BatchSize = 16;

    /// <summary>Failed refits are seldom a random share of all, so the rest mislead once there are many.</summary>
    private const double FailuresToWarn = 0.01;
    private const double FailuresToRefuse = 0.10;

    private readonly ReplicateOptions _options;
    private readonly string _activity;
    private readonly RunContext _context;
    private readonly double[] _total;

    /// <summary>The sums of batches that ended before an earlier one.</summary>
    private readonly Dictionary<int, double[]> _waiting = [];

    /// <summary>Cleared buffers, to be used again.</summary>
    private readonly Stack<double[]> _spare = [];
    private int _taken;
    private int _added;
    private int _failed;

    private Replicator(ReplicateOptions options, int sums, string activity, RunContext context)
    {
        _options = options;
        _total = new double[sums];
        _activity = activity;
        _context = context;
    }

    private int Batches => (_options.Replicates + BatchSize - 1) / BatchSize;

    /// <summary>The mean of each sum over the replicates that could be refitted.</summary>
    public static double[] Run(
        ReplicateOptions options,
        int sums,
        string activity,
        Func<IReplicate> createWorker,
        RunContext context
    )
    {
        var run = new Replicator(options, sums, activity, context);
        int threads = Math.Min(run.Batches, options.Threads ?? Environment.ProcessorCount);
        Workers.Map(new int[threads], _ => run.Work(createWorker()), threads);

        string failures = $"{run._failed} of {options.Replicates} refits did not converge";
        if (run._failed > FailuresToRefuse * options.Replicates)
            throw new SaeException(
                ErrorId.NotConverged,
                $"{failures}, too many to trust the rest. Use a simpler model, or the analytic MSE."
            );
        if (run._failed > FailuresToWarn * options.Replicates)
            context.Warn($"{failures} and were left out.");
        else if (run._failed > 0)
            context.Note($"{failures} and were left out.");
        return Array.ConvertAll(run._total, sum => sum / (options.Replicates - run._failed));
    }

    private bool Work(IReplicate worker)
    {
        double[] sums = new double[_total.Length];
        for (int batch = TakeBatch(); batch < Batches; batch = TakeBatch())
        {
            int first = batch * BatchSize;
            int end = Math.Min(_options.Replicates, first + BatchSize);
            for (int replicate = first; replicate < end; replicate++)
            {
                _context.Cancellation.ThrowIfCancellationRequested();
                var stream = new NormalStream(_options.Seed, replicate);
                if (!worker.TryRun(replicate, ref stream, sums))
                    Interlocked.Increment(ref _failed);
            }
            sums = HandIn(batch, sums);
        }
        return true;
    }

    private int TakeBatch() => Interlocked.Increment(ref _taken) - 1;

    /// <summary>A batch that is early waits for its turn, while its thread goes on with other sums.</summary>
    private double[] HandIn(int batch, double[] sums)
    {
        lock (_waiting)
        {
            _waiting[batch] = sums;
            while (_waiting.Remove(_added, out double[]? next))
            {
                Kernels.AddScaled(_total, 1, next, _total);
                Array.Clear(next);
                _spare.Push(next);
                _added++;
            }
            _context.Report(_activity, (double)_added / Batches);
            return _spare.TryPop(out double[]? free) ? free : new double[_total.Length];
        }
    }
}
