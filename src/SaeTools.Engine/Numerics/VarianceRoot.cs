namespace SaeTools.Engine.Numerics;

/// <summary>An estimating equation in the area variance that is positive below its root.</summary>
internal interface IVarianceEquation
{
    /// <summary>
    /// The equation's value, NaN if it has none, and an approximation to its slope, which is negative.
    /// </summary>
    (double Value, double Slope) Evaluate(double variance);
}

/// <summary>Scoring, then secant steps, inside a bracket: it can neither cycle nor leave [0, ∞).</summary>
internal static class VarianceRoot
{
    /// <summary>The last step of a fit, as a share of the variance.</summary>
    public const double FitTolerance = 1e-10;

    /// <summary>The same for a refit, whose error is lost in the bootstrap's own.</summary>
    public const double RefitTolerance = 1e-6;

    private const int MostSteps = 400;

    /// <summary>A bracket that has not halved in so many steps is bisected.</summary>
    private const int StepsToHalve = 3;

    /// <summary>
    /// The root, 0 if the equation is not positive there, or NaN. The equation was last evaluated at it.
    /// </summary>
    /// <param name="low">A point known to lie below the root, if there is one.</param>
    public static (double Variance, int Steps) Find(
        IVarianceEquation equation,
        double start,
        double tolerance,
        double? low = null,
        double high = double.PositiveInfinity
    )
    {
        double s = start;
        double previous = double.NaN;
        double previousValue = double.NaN;
        double earlierWidth = double.PositiveInfinity;
        for (int steps = 1; steps <= MostSteps; steps++)
        {
            (double value, double slope) = equation.Evaluate(s);
            if (double.IsNaN(value))
                break;
            if (value > 0)
                low = s;
            else if (s == 0 || value == 0)
                return (s, steps);
            else
                high = s;

            double width = high - (low ?? 0);
            bool isBracketed = low is not null && double.IsFinite(high);
            double scoringStep = -value / slope;
            double secant = (value - previousValue) / (s - previous);
            bool trustsSecant = secant < 0 && (isBracketed || Math.Abs(s - previous) <= s);
            double step = trustsSecant ? -value / secant : scoringStep;

            // A jump in the equation makes the secant steep, so a short secant step alone proves nothing.
            double distance = Math.Max(Math.Abs(step), Math.Abs(scoringStep) / 4);
            if (width <= tolerance * s || distance <= tolerance * s)
                return (s, steps);

            bool isSlow = false;
            if (steps % StepsToHalve == 0)
            {
                isSlow = width > earlierWidth / 2;
                earlierWidth = width;
            }
            previous = s;
            previousValue = value;
            s += step;
            if (low is null && (!(s > 0) || isSlow))
                s = 0;
            else if (isBracketed && (isSlow || !(s > low && s < high)))
                s = Middle(low!.Value, high);
        }
        return (double.NaN, MostSteps);
    }

    /// <summary>On the log scale, since a bracket may span many powers of ten.</summary>
    private static double Middle(double low, double high) => low > 0 ? Math.Sqrt(low) * Math.Sqrt(high) : high / 4;
}
