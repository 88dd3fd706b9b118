using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// A fit of nearly the same model to the same data. A solver that is given one makes a rough fit: a short climb from
/// that fit's variances, which is good enough to say whether the full search is worth its time.
/// </summary>
internal sealed class NearbyFit(FitSummary summary, Observations observations)
{
    /// <summary>The climb's last step, in standard errors. The deviance is then too high by about its square.</summary>
    private const double Tolerance = 0.5;

    /// <summary>Finer, since a curve's degrees of freedom move in proportion to its variance.</summary>
    private const double CurveTolerance = 0.05;

    /// <summary>
    /// A curve that the nearby fit lacks starts with these shares of the total variance: straight, rough and smooth.
    /// The likelihood can have a maximum near each.
    /// </summary>
    private static readonly double[] NewCurveShares = [0, 3, 1e-2];

    public double AreaVariance => Value("(Variance)");

    /// <summary>Of a variance or correlation; 0 where the nearby fit has none.</summary>
    public double Value(string term)
    {
        double estimate = summary.Parameters.LastOrDefault(parameter => parameter.Term == term)?.Estimate ?? 0;
        return double.IsNaN(estimate) ? 0 : estimate;
    }

    /// <summary>Leaves the likelihood at the highest point that the starts lead to.</summary>
    /// <param name="startOf">Makes a start, from a function that gives each curve's variance by its term.</param>
    /// <returns>Null if no climb succeeds, which leaves the fit to the full search.</returns>
    public Optimum? Climb(LikelihoodClimber climber, bool hasCurves, Func<Func<string, double>, double[]> startOf)
    {
        double[][] starts = [.. NewCurveShares.Select(share => startOf(term => CurveVariance(term, share)))];
        bool hasNewCurve = !starts[0].SequenceEqual(starts[1]);

        var climbs = new MultiStart(climber, leastGain: 0);
        bool isAtBest = false;
        foreach (double[] start in hasNewCurve ? starts : starts[..1])
            isAtBest = climbs.Climb(start, hasCurves ? CurveTolerance : Tolerance);
        return isAtBest ? climbs.Best : climber.Revisit(climbs.Best);
    }

    private double CurveVariance(string term, double shareIfNew) =>
        summary.Curves.FirstOrDefault(curve => curve.Term == term)?.Variance
        ?? shareIfNew * (AreaVariance + observations.TypicalVariance);
}
