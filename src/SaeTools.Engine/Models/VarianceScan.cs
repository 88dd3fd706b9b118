using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models;

/// <summary>
/// Finds the highest of a likelihood's maxima in one variance. Very unequal samples can give several.
/// </summary>
internal static class VarianceScan
{
    /// <summary>Between the points at which the score's sign is looked at.</summary>
    private const double Ratio = 2;

    /// <summary>The best variance, or NaN if the likelihood has no maximum that can be reached.</summary>
    /// <param name="height">The log-likelihood at the variance last evaluated.</param>
    /// <param name="first">The first point after 0: small against every area's sampling variance.</param>
    /// <param name="last">Beyond this there is at most one maximum.</param>
    public static (double Variance, int Steps) Highest(
        IVarianceEquation score,
        Func<double> height,
        double first,
        double last,
        RunContext context
    )
    {
        (double Variance, int Steps) best = (double.NaN, 0);
        double bestHeight = double.NegativeInfinity;
        bool rises = score.Evaluate(0).Value > 0;
        if (!rises)
        {
            best = (0, 1);
            bestHeight = height();
        }

        double below = 0;
        for (double above = first; rises || below < last; above *= Ratio)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            double value = score.Evaluate(above).Value;
            if (double.IsNaN(value))
                return (double.NaN, 0);
            if (rises && value <= 0)
            {
                (double Variance, int Steps) root = VarianceRoot.Find(
                    score,
                    above,
                    VarianceRoot.FitTolerance,
                    below,
                    above
                );
                if (double.IsNaN(root.Variance))
                    return root;
                double rootHeight = height();
                if (rootHeight > bestHeight)
                {
                    best = root;
                    bestHeight = rootHeight;
                }
            }
            rises = value > 0;
            below = above;
        }
        return best;
    }
}
