using MathNet.Numerics;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>
/// The way between a unit's value y and the model's scale, which is y itself or log(y + shift). A unit counts in the
/// headcount if y is below the line z, and its gap is then (z − y)/z.
/// </summary>
/// <param name="line">NaN if only the mean is wanted.</param>
internal sealed class WelfareScale(bool isLog, double shift, double line)
{
    private readonly double _scaledLine = isLog ? Math.Log(line + shift) : line;

    public bool IsLog => isLog;

    public double Shift => shift;

    private bool HasLine => !double.IsNaN(line);

    public double Forward(double value) => isLog ? Math.Log(value + shift) : value;

    public double Inverse(double scaled) => isLog ? Math.Exp(scaled) - shift : scaled;

    public Welfare Of(double value) => Welfare.Of(value, line);

    /// <summary>The expected figures of a unit that is normal on the model's scale.</summary>
    public Welfare Expected(double centre, double deviation)
    {
        double shiftedMean = isLog ? Math.Exp(centre + deviation * deviation / 2) : centre;
        if (!HasLine)
            return new Welfare(shiftedMean - shift, 0, 0);
        double alpha = (_scaledLine - centre) / deviation;
        double headcount = Below(alpha);
        double shortfall = isLog
            ? (line + shift) * headcount - shiftedMean * Below(alpha - deviation)
            : deviation * (alpha * headcount + StandardNormal.Density(alpha));
        return new Welfare(shiftedMean - shift, headcount, Math.Max(0, shortfall) / line);
    }

    /// <summary>The variances of those figures.</summary>
    /// <param name="expected">What <see cref="Expected"/> gives for the same unit.</param>
    public Welfare Variance(double centre, double deviation, Welfare expected)
    {
        double variance = deviation * deviation;
        double shiftedMean = expected.Mean + shift;
        double spread = isLog ? shiftedMean * shiftedMean * (Math.Exp(variance) - 1) : variance;
        if (!HasLine)
            return new Welfare(spread, 0, 0);

        double alpha = (_scaledLine - centre) / deviation;
        double shortfall = expected.Gap * line;
        double squaredShortfall;
        if (isLog)
        {
            // With w = y + shift and top = z + shift: E[(top − w)²; poor] = 2·top·E[top − w; poor] − top²·P + E[w²;
            // poor].
            double top = line + shift;
            double squareOfPoor = (spread + shiftedMean * shiftedMean) * Below(alpha - 2 * deviation);
            squaredShortfall = 2 * top * shortfall - top * top * expected.Headcount + squareOfPoor;
        }
        else
        {
            squaredShortfall = variance * expected.Headcount + alpha * deviation * shortfall;
        }
        double gapVariance = Math.Max(0, squaredShortfall - shortfall * shortfall) / (line * line);
        return new Welfare(spread, expected.Headcount * (1 - expected.Headcount), gapVariance);
    }

    /// <summary>Φ.</summary>
    private static double Below(double t) => SpecialFunctions.Erfc(-t / Constants.Sqrt2) / 2;
}
