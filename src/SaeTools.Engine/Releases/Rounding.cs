namespace SaeTools.Engine.Releases;

/// <summary>Rounds to a number of decimals. With −2 that is to hundreds.</summary>
public readonly record struct Rounding(int Digits)
{
    /// <summary>Up to 10¹⁵ a double holds every whole number.</summary>
    public const int MostDigits = 15;

    /// <summary>
    /// Rounding to a third of a standard error adds under 1% to the squared error: its variance is step²/12.
    /// </summary>
    private const double StepsInAnError = 3;

    /// <summary>The step suits all but this share of the rows, whose errors are smaller still.</summary>
    private const double ShareMorePrecise = 0.1;

    /// <summary>The significant digits of figures that have no error.</summary>
    private const int DigitsOfExactFigures = 4;

    /// <summary>The coarsest power of ten that loses next to nothing of the estimates' precision.</summary>
    internal static Rounding Following(IEnumerable<double> errors, IEnumerable<double> estimates)
    {
        if (SmallAmong(errors) is { } error)
            return ToStepBelow(error / StepsInAnError);
        double size = SmallAmong(estimates.Select(Math.Abs)) ?? 1;
        return ToStepBelow(size / Math.Pow(10, DigitsOfExactFigures - 1));
    }

    /// <summary>Halves go away from zero.</summary>
    internal double Nearest(double value) => FromSteps(Math.Round(InSteps(value), MidpointRounding.AwayFromZero));

    internal double Down(double value)
    {
        double steps = Math.Round(InSteps(value));
        return FromSteps(steps) <= value ? FromSteps(steps) : FromSteps(steps - 1);
    }

    internal double Up(double value) => 0 - Down(-value);

    private static double? SmallAmong(IEnumerable<double> values)
    {
        double[] positive = [.. values.Where(value => value > 0 && double.IsFinite(value)).Order()];
        return positive.Length == 0 ? null : positive[(int)(ShareMorePrecise * positive.Length)];
    }

    private static Rounding ToStepBelow(double size) =>
        new(Math.Clamp(-(int)Math.Floor(Math.Log10(size)), -MostDigits, MostDigits));

    private double InSteps(double value) => Digits >= 0 ? value * Power : value / Power;

    /// <summary>Dividing by an exact power gives the double that prints shortest. Adding 0 turns −0 into 0.</summary>
    private double FromSteps(double steps) => (Digits >= 0 ? steps / Power : steps * Power) + 0.0;

    private double Power => Math.Pow(10, Math.Abs(Digits));
}
