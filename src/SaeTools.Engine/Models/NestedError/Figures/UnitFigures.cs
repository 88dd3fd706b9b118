using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>Works out the wanted figures of an area's units. Each has a closed form, or is a root of one.</summary>
/// <param name="lines">Each poverty line; NaN for the units' own.</param>
/// <param name="isLogit">Whether a unit is 0 or 1, and its logit is what is normal.</param>
internal sealed class UnitFigures(Figure[] figures, WelfareScale scale, double[] lines, bool isLogit = false)
{
    /// <summary>The powers 0 to 4 of a unit's gap: severity is the second, and its variance needs the fourth.</summary>
    private const int Powers = 5;

    private readonly Inequality _inequality = new(scale);

    /// <summary>The highest power of the gap that a figure is the mean of.</summary>
    private readonly int _highestPower = figures.Where(one => one.HasLine).Select(Power).DefaultIfEmpty().Max();

    public Figure[] Wanted => figures;

    public int Count => figures.Length;

    public WelfareScale Scale => scale;

    public bool IsLogit => isLogit;

    /// <summary>Whether the figure lies between 0 and 1, as long as no value is negative.</summary>
    public bool IsShare(int k) => isLogit || figures[k].HasLine || figures[k].Statistic == UnitStatistic.Gini;

    /// <summary>What one value adds to a figure that is a mean over units.</summary>
    public double Of(int k, double value, double ownLine) =>
        Welfare.Of(value, figures[k].HasLine ? LineOf(figures[k].Line, ownLine) : double.NaN)[figures[k].Statistic];

    /// <summary>The figures' expected values if the level is itself normal, with that variance.</summary>
    public void Expected(in UnitMixture units, double levelVariance, Span<double> values)
    {
        Additive(units with { Variance = units.Variance + levelVariance }, values);
        for (int k = 0; k < figures.Length; k++)
        {
            if (!figures[k].IsAdditive)
                values[k] = Expected(k, units, levelVariance);
        }
    }

    /// <summary>The same for one Gini coefficient or quantile.</summary>
    public double Expected(int k, in UnitMixture units, double levelVariance)
    {
        double zeros = units.ZeroShare;
        if (figures[k].Statistic == UnitStatistic.Quantile)
            return figures[k].Share > zeros ? scale.Mean(units.Quantile(InBins(k, units)), levelVariance) : 0;

        // A unit is at no distance from itself, which leaves N units 1 − 1/N of the distribution's coefficient.
        return (1 - units.SquaredShare) * (zeros + (1 - zeros) * _inequality.Gini(units));
    }

    /// <summary>The expected values of the figures that are means over units, and 0 for the others.</summary>
    public void Additive(in UnitMixture units, Span<double> values)
    {
        values.Clear();
        Span<double> moments = stackalloc double[_highestPower + 1];
        foreach (UnitBin bin in units.Bins)
        {
            double centre = units.CentreOf(bin);
            double variance = units.VarianceOf(bin);
            for (int k = 0; k < figures.Length; k++)
            {
                if (figures[k].Statistic == UnitStatistic.Mean)
                    values[k] += bin.Share * Mean(centre, variance);
            }
            for (int line = 0; line < lines.Length; line++)
            {
                double offset = units.LineOffsets?[line] ?? 0;
                scale.GapMoments(centre + offset, Math.Sqrt(variance), LineOf(line, bin.Line), moments);
                for (int k = 0; k < figures.Length; k++)
                {
                    if (figures[k].HasLine && figures[k].Line == line)
                        values[k] += bin.Share * moments[Power(figures[k])];
                }
            }
        }
        for (int k = 0; k < figures.Length; k++)
            values[k] += units.ZeroShare * (OfZero(k) - values[k]);
    }

    /// <summary>The variance that the units' own errors give an area's figure, if its mixture is known.</summary>
    public double Noise(int k, in UnitMixture units)
    {
        double positive = 1 - units.ZeroShare;
        double ofZeroShare = units.ZeroShare > 0 ? units.SquaredShare * units.ZeroShare * positive : 0;
        if (figures[k].Statistic == UnitStatistic.Gini)
            return positive * _inequality.Noise(units) + ofZeroShare * Math.Pow(1 - _inequality.Gini(units), 2);
        if (figures[k].Statistic == UnitStatistic.Quantile)
        {
            double ofBins =
                figures[k].Share > units.ZeroShare ? QuantileNoise(InBins(k, units), units, ofZeroShare) : 0;
            return ofBins + (ofZeroShare > 0 ? JumpNoise(figures[k].Share, units, Math.Sqrt(ofZeroShare)) : 0);
        }

        double offset = figures[k].HasLine ? units.LineOffsets?[figures[k].Line] ?? 0 : 0;
        double noise = 0;
        foreach (UnitBin bin in units.Bins)
            noise +=
                bin.SquaredShare
                * VarianceOfOne(figures[k], units.CentreOf(bin) + offset, units.VarianceOf(bin), bin.Line);
        if (ofZeroShare == 0)
            return noise;
        Span<double> ofPositive = stackalloc double[figures.Length];
        Additive(units with { ZeroShare = 0 }, ofPositive);
        return positive * noise + ofZeroShare * Math.Pow(ofPositive[k] - OfZero(k), 2);
    }

    /// <summary>
    /// A quantile jumps between 0 and the lowest other values as the area's own zeros pass its share.
    /// </summary>
    /// <param name="deviation">Of the area's share of zeros.</param>
    private double JumpNoise(double share, in UnitMixture units, double deviation)
    {
        double chance = StandardNormal.Below((share - units.ZeroShare) / deviation);
        double lowest = scale.Inverse(units.Quantile(Math.Min(0.5, deviation / (1 - units.ZeroShare))));
        return chance * (1 - chance) * lowest * lowest;
    }

    /// <summary>The share of the bins' units that lies below a quantile of all units.</summary>
    private double InBins(int k, in UnitMixture units) => (figures[k].Share - units.ZeroShare) / (1 - units.ZeroShare);

    /// <summary>A unit of 0 is poor by any line above 0, and its gap is 1.</summary>
    private double OfZero(int k) => figures[k].HasLine && !(lines[figures[k].Line] <= 0) ? 1 : 0;

    private static int Power(Figure figure) =>
        figure.Statistic switch
        {
            UnitStatistic.Headcount => 0,
            UnitStatistic.PovertyGap => 1,
            _ => 2,
        };

    private double LineOf(int line, double ownLine) => double.IsNaN(lines[line]) ? ownLine : lines[line];

    private double Mean(double centre, double variance) =>
        isLogit ? LogitNormal.Mean(centre, Math.Sqrt(variance)) : scale.Mean(centre, variance);

    private double VarianceOfOne(Figure figure, double centre, double variance, double ownLine)
    {
        if (figure.HasLine)
        {
            Span<double> moments = stackalloc double[Powers];
            scale.GapMoments(centre, Math.Sqrt(variance), LineOf(figure.Line, ownLine), moments);
            double expected = moments[Power(figure)];
            return Math.Max(0, moments[2 * Power(figure)] - expected * expected);
        }
        double mean = Mean(centre, variance);
        if (isLogit)
            return mean * (1 - mean);
        return scale.IsLog ? Math.Pow(mean + scale.Shift, 2) * (Math.Exp(variance) - 1) : variance;
    }

    /// <summary>The variance of the share below the quantile, over the squared density there.</summary>
    /// <param name="ofZeroShare">The variance of the area's own share of zeros.</param>
    private double QuantileNoise(double share, in UnitMixture units, double ofZeroShare)
    {
        double quantile = units.Quantile(share);
        double positive = 1 - units.ZeroShare;
        double ofShare = ofZeroShare * (1 - share) * (1 - share);
        foreach (UnitBin bin in units.Bins)
        {
            double below = units.Below(bin, quantile);
            ofShare += positive * bin.SquaredShare * below * (1 - below);
        }
        double slope = (scale.IsLog ? Math.Exp(quantile) : 1) / (positive * units.Density(quantile));
        return slope * slope * ofShare;
    }
}
