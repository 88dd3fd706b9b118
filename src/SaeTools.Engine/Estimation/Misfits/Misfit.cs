namespace SaeTools.Engine.Estimation;

/// <summary>
/// A test that costs one pass over the residuals, so that every fit can run it. Its p-value comes from a formula, and
/// errs on the large side.
/// </summary>
internal abstract class Misfit
{
    /// <summary>A fit warns below this p-value, which keeps the false alarms of all its tests under 1%.</summary>
    private const double PlainLevel = 0.002;

    /// <summary>Its name among the checks.</summary>
    public abstract string Name { get; }

    public double Statistic { get; protected init; } = double.NaN;

    public double PValue { get; protected init; } = double.NaN;

    /// <summary>Why the test does not apply; null if it does.</summary>
    public string? Obstacle { get; protected init; }

    /// <summary>Whether the finding is large enough to harm, since many areas make a tiny one significant.</summary>
    public virtual bool Matters => true;

    public bool IsSignificant => PValue < PlainLevel;

    /// <summary>Whether the data plainly contradict the model.</summary>
    public bool IsPlain => IsSignificant && Matters;

    /// <summary>A sentence without its full stop.</summary>
    public abstract string Problem { get; }

    /// <summary>What to do, in the imperative and in lower case. It must work on this fit.</summary>
    public abstract string Step { get; }

    /// <summary>The tests of one indicator of an area-level model.</summary>
    public static IEnumerable<Misfit> Of(EstimateSet set, ModelRun run, int indicator)
    {
        var scores = new RowScores(run, indicator);
        if (set.Input.Periods is { } periods)
            yield return new PeriodShock(scores, periods);
        yield return new SumBias(set, run, indicator, scores);
        yield return new SmallAreaSpread(run, indicator, scores);
    }

    public static void Warn(EstimateSet set, ModelRun run, RunContext context)
    {
        for (int indicator = 0; indicator < set.Layout.Indicators; indicator++)
        {
            foreach (Misfit misfit in Of(set, run, indicator))
            {
                if (misfit.IsPlain)
                    context.Warn($"{misfit.Problem}: {misfit.Step}.");
            }
        }
    }

    /// <summary>How far allowing for the finding would move each sampled row's estimate, in its RMSEs.</summary>
    public abstract IEnumerable<double> Shifts();
}
