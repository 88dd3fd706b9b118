namespace SaeTools.Engine.Numerics;

/// <summary>An estimating equation in the area variance that is positive below its root.</summary>
internal interface IVarianceEquation
{
    /// <summary>The equation's value, NaN if it has none, and an approximation to its slope, which is negative.</summary>
    (double Value, double Slope) Evaluate(double variance);
}

/// <summary>Scoring, then secant steps, inside a bracket: it can neither cycle nor leave [0, ∞).</summary>
internal static class VarianceRoot
{
    public const double FitTolerance = 1e-10;
    public const double RefitTolerance = 1e-6;

    private const int MostSteps = 400;

    /// <summary>The root, 0 if the equation is not positive there, or NaN. The equation was last evaluated at it.</summary>
    /// <param name="low">A point known to lie below the root, if there is one.</param>
    public static (double Variance, int Steps) Find(
        IVarianceEquation equation,
        double start,
        double tolerance,
        double? low = null,
        double high = double.PositiveInfinity
    )
    {
        double s = start,
            previous = double.NaN,
            previousValue = double.NaN,
            earlierWidth = double.PositiveInfinity;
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

            double width = high - (low ?? 0),
                secant = (value - previousValue) / (s - previous),
                scoringStep = -value / slope;
            bool isBracketed = low is not null && double.IsFinite(high);
            double step = secant < 0 && (isBracketed || Math.Abs(s - previous) <= s) ? -value / secant : scoringStep;
            // A jump in the equation makes the secant steep, so a short secant step alone proves nothing.
            if (width <= tolerance * s || Math.Max(Math.Abs(step), Math.Abs(scoringStep) / 4) <= tolerance * s)
                return (s, steps);

            (previous, previousValue) = (s, value);
            s += step;
            bool isSlow = steps % 3 == 0 && width > earlierWidth / 2;
            earlierWidth = steps % 3 == 0 ? width : earlierWidth;
            if (low is null && (!(s > 0) || isSlow))
                s = 0;
            else if (isBracketed && (isSlow || !(s > low && s < high)))
                s = low > 0 ? Math.Sqrt(low.Value) * Math.Sqrt(high) : high / 4;
        }
        return (double.NaN, MostSteps);
    }
}
