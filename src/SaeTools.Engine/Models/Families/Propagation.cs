using SaeTools.Engine.Models.Mixed;

namespace SaeTools.Engine.Models.Families;

/// <summary>
/// Fits a family by turns: the working data are matched to the rows' likelihoods, and the variances climb the working
/// model's likelihood. Once the data match, that likelihood has the same gradient as the family's approximate one.
/// </summary>
internal sealed class Propagation(MixedLikelihood likelihood, WorkingData working, RunContext context)
{
    /// <summary>A fit is done when no row's η would move by more than so many standard deviations.</summary>
    public const double FitTolerance = 1e-4;

    /// <summary>Near enough for the working model to rank the variances' maxima.</summary>
    public const double RoughTolerance = 0.1;

    /// <summary>The least and the most of the variances' last step, in standard errors.</summary>
    private const double LeastClimbTolerance = 1e-3;
    private const double MostClimbTolerance = 0.3;

    /// <summary>The most that it may be in a fit's last round.</summary>
    private const double LastClimbTolerance = 3e-3;

    /// <summary>
    /// Ten are usual. With only two or three cases, the variances creep along a nearly flat likelihood.
    /// </summary>
    private const int MostRounds = 5_000;

    /// <summary>In overall variances. On a link's scale, a standard deviation is then a factor of 22,000.</summary>
    private const double RunawayVariance = 100;

    /// <summary>Rows that all move at once can overshoot together. They then go a smaller share of the way.</summary>
    private const double Slowing = 0.5;
    private const double SlowProgress = 0.7;
    private const double Recovery = 1.25;
    private const double LeastShare = 1.0 / 16;

    /// <summary>At the last round's working data and variances.</summary>
    public LeftOutPredictions Others { get; } = new(working.Response.Length);

    public int Rounds { get; private set; }

    /// <summary>Whether the last search was given up because a variance grew without limit.</summary>
    public bool HasRunAway { get; private set; }

    /// <summary>Matches the working data at these variances.</summary>
    public bool TryMatch(double[] point, double tolerance) => TrySettle(tolerance, _ => TrySolve(point));

    /// <summary>Moves the variances to their maximum, with the working data matched there.</summary>
    public bool TryMaximise(double[] point, double tolerance)
    {
        // While the working data still move, a precise maximum would be wasted.
        double least = Math.Max(LeastClimbTolerance, tolerance);
        double most = Math.Max(least, MostClimbTolerance);
        bool TryClimb(double change)
        {
            double height = likelihood.Climb(point, Math.Clamp(change, least, most));
            HasRunAway = IsTooLarge(point);
            return !double.IsNaN(height) && !HasRunAway;
        }
        return TrySettle(tolerance, TryClimb);
    }

    /// <summary>Gives the likelihood the working data as they now stand.</summary>
    public void Load() => likelihood.Equations.Load(working.Response, working.Variance);

    /// <param name="tryFit">Solves the working model, given the last round's change.</param>
    private bool TrySettle(double tolerance, Func<double, bool> tryFit)
    {
        double share = 1;
        double change = double.PositiveInfinity;
        for (int round = 0; round < MostRounds; round++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Rounds++;
            Load();
            if (!tryFit(change))
                return false;
            Others.Compute(likelihood.Equations);
            double earlier = change;
            change = working.Update(Others, share);
            if (double.IsNaN(change))
                return false;
            // The earlier change set how precisely this round found the variances.
            if (change <= tolerance && earlier <= Math.Max(tolerance, LastClimbTolerance))
                return true;
            bool hasOvershot = working.HasTurnedBack && change > SlowProgress * earlier;
            share = hasOvershot ? Math.Max(LeastShare, Slowing * share) : Math.Min(1, Recovery * share);
        }
        return false;
    }

    /// <summary>A curve's variance is in units of its own, and is not judged.</summary>
    private bool IsTooLarge(double[] point)
    {
        ParameterLayout parameters = likelihood.Equations.Structure.Parameters;
        for (int k = 0; k < point.Length; k++)
        {
            if (!parameters.IsCurve(k) && point[k] > RunawayVariance * working.OverallVariance)
                return true;
        }
        return false;
    }

    private bool TrySolve(double[] point)
    {
        if (!likelihood.Equations.TrySolve(point))
            return false;
        likelihood.Equations.Inverse.Compute();
        return true;
    }
}
