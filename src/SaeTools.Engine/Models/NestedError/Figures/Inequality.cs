using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.NestedError;

/// <summary>The Gini coefficient G = E|Y − Y′|/2μ of a mixture, on the published scale.</summary>
internal sealed class Inequality(WelfareScale scale)
{
    /// <summary>The trapezoid rule over a unit's error has a node at each whole deviation up to this.</summary>
    private const int Reach = 5;

    /// <summary>It is 1 where the mean is too small for any other value, which only negative values allow.</summary>
    public double Gini(in UnitMixture units)
    {
        UnitBin[] bins = units.Bins;
        double distance = 0;
        for (int a = 0; a < bins.Length; a++)
        {
            double centre = units.CentreOf(bins[a]);
            double variance = units.VarianceOf(bins[a]);
            for (int b = 0; b <= a; b++)
            {
                double pairs = (a == b ? 1 : 2) * bins[a].Share * bins[b].Share;
                distance += pairs * Distance(centre, variance, units.CentreOf(bins[b]), units.VarianceOf(bins[b]));
            }
        }
        return distance / Math.Max(distance, 2 * Mean(units));
    }

    /// <summary>
    /// The variance of the area's own coefficient, from each unit's influence (E|y − Y| − G·y)/μ about its bin's mean.
    /// </summary>
    public double Noise(in UnitMixture units)
    {
        double gini = Gini(units);
        double mean = Mean(units);
        double noise = 0;
        foreach (UnitBin bin in units.Bins)
        {
            double first = 0;
            double second = 0;
            for (int node = -Reach; node <= Reach; node++)
            {
                double scaled = units.CentreOf(bin) + node * Math.Sqrt(units.VarianceOf(bin));
                double influence = (MeanDistance(scaled, units) - gini * scale.Inverse(scaled)) / mean - gini;
                first += StandardNormal.Density(node) * influence;
                second += StandardNormal.Density(node) * influence * influence;
            }
            noise += bin.SquaredShare * Math.Max(0, second - first * first);
        }
        // No figure between 0 and 1 has a larger variance.
        return double.MinNumber(noise, 0.25);
    }

    private double Mean(in UnitMixture units)
    {
        double mean = 0;
        foreach (UnitBin bin in units.Bins)
            mean += bin.Share * scale.Mean(units.CentreOf(bin), units.VarianceOf(bin));
        return mean;
    }

    private double MeanDistance(double scaled, in UnitMixture units)
    {
        double distance = 0;
        foreach (UnitBin bin in units.Bins)
            distance += bin.Share * Distance(scaled, 0, units.CentreOf(bin), units.VarianceOf(bin));
        return distance;
    }

    /// <summary>E|Y − Y′| for two independent units that are normal on the model's scale.</summary>
    private double Distance(double centre, double variance, double otherCentre, double otherVariance)
    {
        double gap = centre - otherCentre;
        double deviation = Math.Sqrt(variance + otherVariance);
        double Lead(double ahead) => 2 * StandardNormal.Below(ahead / deviation) - 1;
        if (!scale.IsLog)
            return gap * Lead(gap) + 2 * deviation * StandardNormal.Density(gap / deviation);
        double ofOne = Math.Exp(centre + variance / 2) * Lead(variance + gap);
        double ofOther = Math.Exp(otherCentre + otherVariance / 2) * Lead(otherVariance - gap);
        return ofOne + ofOther;
    }
}
