using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Resampling;

/// <summary>One thread's draws of the errors, estimate − truth, of many estimates together.</summary>
internal interface IErrorDraw
{
    /// <summary>At the fitted parameters, as an MSE is defined.</summary>
    double[] Error { get; }

    /// <summary>The same with the excess error for unknown variances, as an interval needs.</summary>
    double[] WideError { get; }

    /// <returns>False if a refit did not converge.</returns>
    bool TryDraw(int replicate);
}

/// <summary>
/// The joint errors of any rows, from replicates of the fits under them. Sets of one fit share their draws, so a sum
/// and its areas stay correlated. Different fits are drawn independently.
/// </summary>
internal sealed class JointErrors
{
    /// <summary>Enough to measure an MSE to a tenth, which is all that the excess error needs.</summary>
    private const int PilotReplicates = 200;

    /// <summary>Keeps the fits' streams apart from each other's, and from those of neighbouring seeds.</summary>
    private const int SeedStride = 1_000_003;

    private readonly IReadOnlyList<SetCell> _rows;
    private readonly Dictionary<EstimateOrigin, (int Seed, double[] ExcessError)> _fits = [];

    /// <param name="purpose">Starts the message if some rows have no replicates.</param>
    public JointErrors(IReadOnlyList<SetCell> rows, string purpose, ReplicateOptions options, RunContext context)
    {
        _rows = rows;
        EstimateSet[] sets = [.. rows.Select(row => row.Set).Distinct().SelectMany(set => set.Fits)];
        Array.ForEach(sets, set => set.RequireRepeatable(purpose));
        EstimateSet[] fits = [.. sets.DistinctBy(set => set.Origin)];
        WarnOfSeveralFits(fits, context);
        foreach (EstimateSet fit in fits)
        {
            int seed = unchecked(options.Seed + _fits.Count * SeedStride);
            ReplicateOptions pilot = options with
            {
                Seed = seed,
                Replicates = Math.Min(options.Replicates, PilotReplicates),
            };
            _fits[fit.Origin] = (seed, ExcessError(fit.Unadjusted ?? fit, pilot, context));
        }
    }

    /// <summary>Its vectors follow the rows.</summary>
    public IErrorDraw CreateDraw() => new RowErrors(_rows, DrawOf);

    /// <summary>The errors of weighted sums of some rows, from those rows' own.</summary>
    public IErrorDraw SumsOf(IErrorDraw rows, WeightedSum[] sums, PooledSums pooled) =>
        pooled.Errors(new SumErrors(rows, sums), run => _fits[run].Seed);

    /// <summary>
    /// The standard deviation of the error that replicates lack. They are drawn at the fitted variances, and what
    /// larger ones would add is drawn beside them: independent between areas, unless the model shares effects.
    /// </summary>
    private static double[] ExcessError(EstimateSet fit, ReplicateOptions pilot, RunContext context)
    {
        double[] drawn = Bootstrap.Run(fit, BootstrapMethod.TermToTerm, pilot, context.WithOwnNotices()).Mse;
        double[] expected = fit.ExpectedSquaredError ?? drawn;
        return [.. expected.Zip(drawn, (wanted, had) => wanted > had ? Math.Sqrt(wanted - had) : 0)];
    }

    private static void WarnOfSeveralFits(EstimateSet[] fits, RunContext context)
    {
        IGrouping<string, string>? shared = fits.SelectMany(fit => fit.Origin.Names)
            .GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault(name => name.Count() > 1);
        if (shared is null)
            return;
        context.Warn(
            $"The rows of {Wording.Quote(shared.Key)} come from {Wording.Count(shared.Count(), "fit")}, "
                + "whose errors are taken to be independent. That holds for separate areas with separate samples; "
                + "otherwise fit them in one model."
        );
    }

    private IErrorDraw DrawOf(EstimateSet set)
    {
        if (set.Origin is AggregateRun aggregate)
            return SumsOf(
                new RowErrors(aggregate.Rows, DrawOf),
                aggregate.Sums,
                new PooledSums(aggregate.Rows, aggregate.Sums)
            );
        (int seed, double[] excessError) = _fits[set.Origin];
        return new FitErrors(set, seed, excessError);
    }
}
