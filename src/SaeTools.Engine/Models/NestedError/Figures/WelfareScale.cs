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
        double headcount = StandardNormal.Below(alpha);
        double shortfall = isLog
            ? (line + shift) * headcount - shiftedMean * StandardNormal.Below(alpha - deviation)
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
            double squareOfPoor = (spread + shiftedMean * shiftedMean) * StandardNormal.Below(alpha - 2 * deviation);
            squaredShortfall = 2 * top * shortfall - top * top * expected.Headcount + squareOfPoor;
        }
        else
        {
            squaredShortfall = variance * expected.Headcount + alpha * deviation * shortfall;
        }
        double gapVariance = Math.Max(0, squaredShortfall - shortfall * shortfall) / (line * line);
        return new Welfare(spread, expected.Headcount * (1 - expected.Headcount), gapVariance);
    }

    /// <summary>The mean of a unit that is normal on the model's scale.</summary>
    public double Mean(double centre, double variance) => isLog ? Math.Exp(centre + variance / 2) - shift : centre;

    /// <summary>E[gapᵏ] over the poor, for k from 0 up: the headcount, the gap, the severity and so on.</summary>
    /// <param name="ownLine">In place of the scale's.</param>
    public void GapMoments(double centre, double deviation, double ownLine, Span<double> moments)
    {
        double top = ownLine + shift;
        if (isLog && top <= 0)
        {
            moments.Clear();
            return;
        }
        double alpha = (Forward(ownLine) - centre) / deviation;
        moments[0] = StandardNormal.Below(alpha);
        if (isLog)
            LogNormalShortfalls(alpha, deviation, moments);
        else
            NormalShortfalls(alpha, moments);

        double unit = (isLog ? top : deviation) / ownLine;
        double factor = 1;
        for (int k = 1; k < moments.Length; k++)
        {
            factor *= unit;
            moments[k] = Math.Max(0, factor * moments[k]);
        }
    }

    /// <summary>Iₖ = E[(α − Z)ᵏ; Z &lt; α] = αIₖ₋₁ + (k − 1)Iₖ₋₂, from I₀.</summary>
    private static void NormalShortfalls(double alpha, Span<double> moments)
    {
        for (int k = 1; k < moments.Length; k++)
            moments[k] = alpha * moments[k - 1] + (k == 1 ? StandardNormal.Density(alpha) : (k - 1) * moments[k - 2]);
    }

    /// <summary>
    /// E[(1 − r)ᵏ; r &lt; 1] for r = (y + shift)/(z + shift), from the first. They are the repeated differences of
    /// E[rᵏ; r &lt; 1] = exp(kτ(kτ/2 − α))·Φ(α − kτ).
    /// </summary>
    private static void LogNormalShortfalls(double alpha, double deviation, Span<double> moments)
    {
        for (int k = 1; k < moments.Length; k++)
        {
            double tilt = k * deviation;
            double below = StandardNormal.Below(alpha - tilt);
            moments[k] = below > 0 ? Math.Exp(tilt * (tilt / 2 - alpha)) * below : 0;
        }
        for (int order = 1; order < moments.Length; order++)
        {
            for (int k = moments.Length - 1; k >= order; k--)
                moments[k] = moments[k - 1] - moments[k];
        }
    }
}
