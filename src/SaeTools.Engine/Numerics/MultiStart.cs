namespace SaeTools.Engine.Numerics;

/// <summary>Climbs a likelihood from several starts, and keeps the highest maximum.</summary>
/// <param name="leastGain">A later start must be higher by this, so that rounding does not choose among equals.</param>
/// <param name="height">What the first must beat.</param>
internal sealed class MultiStart(LikelihoodClimber climber, double leastGain, double height = double.NegativeInfinity)
{
    public Optimum? Best { get; private set; }

    /// <summary>Whether any climb reached a maximum, however low.</summary>
    public bool HasConverged { get; private set; }

    /// <param name="penalty">Taken from the height of a maximum, at which the likelihood was last evaluated.</param>
    /// <returns>Whether it reached the best point so far.</returns>
    public bool Climb(double[] point, double tolerance, Func<double>? penalty = null)
    {
        double reached = climber.Climb(point, tolerance);
        if (double.IsNaN(reached))
            return false;
        HasConverged = true;
        reached -= penalty?.Invoke() ?? 0;
        if (!(reached > height + leastGain))
            return false;
        Best = new Optimum(point, climber.Steps);
        height = reached;
        return true;
    }

    /// <summary>Climbs roughly from each start, then exactly from the best, and leaves the likelihood there.</summary>
    /// <returns>Null if no start led high enough, or the last climb failed.</returns>
    public Optimum? Search(IEnumerable<double[]> starts, RunContext context, Func<double>? penalty = null)
    {
        foreach (double[] start in starts)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Climb(start, LikelihoodClimber.RefitTolerance, penalty);
        }
        if (Best is null || double.IsNaN(climber.Climb(Best.Point, LikelihoodClimber.FitTolerance)))
            return null;
        return Best with { Steps = Best.Steps + climber.Steps };
    }
}
