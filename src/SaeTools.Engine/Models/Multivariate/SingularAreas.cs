using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// Areas whose Ve is singular: an estimate is exact, or sampling errors are perfectly correlated. Their weights have no
/// bound as Vu nears its boundary, and must not be taken for knowledge of it.
/// </summary>
internal static class SingularAreas
{
    /// <summary>A weight this many times a typical one belongs to an area where Vu + Ve is singular.</summary>
    private const double PairSpikeWeight = 1e5;

    /// <summary>
    /// With more indicators, a lower variance for an exact estimate folds the likelihood into ridges too sharp to
    /// climb. It moves other estimates by about this share of their errors.
    /// </summary>
    private const double ManyExactShare = 1e-4;

    /// <summary>A tenth of the largest weight that <see cref="ManyExactShare"/> allows.</summary>
    private const double ManySpikeWeight = 0.1 / ManyExactShare;

    /// <summary>In steering, a singular area weighs at most this many typical ones.</summary>
    private const double SteeringWeight = 10;

    /// <summary>The share of the typical variance that an exact estimate is fitted with.</summary>
    public static double ExactShare(SymmetricPacking packing) =>
        packing.Order == 2 ? Observations.ExactShare : ManyExactShare;

    /// <summary>Whether the likelihood's height reflects one area alone.</summary>
    public static bool IsSpike(MultivariateDesign design, AreaMatrices weights)
    {
        double limit = design.Packing.Order == 2 ? PairSpikeWeight : ManySpikeWeight;
        bool IsHeavy(int i, int d) => weights[i, i][d] * design.Observations[i].TypicalVariance > limit;
        return Enumerable
            .Range(0, design.Areas)
            .Any(d => design.Sampling.IsSingular[d] && Enumerable.Range(0, weights.Order).Any(i => IsHeavy(i, d)));
    }

    /// <summary>
    /// The coefficients can fit a few singular areas exactly, and their weights then overstate the curvature so far
    /// that the climber would creep. This scales them down, and allocates nothing.
    /// </summary>
    public static void Steer(MultivariateDesign design, SquareMatrix effects, AreaMatrices weights, AreaMatrices result)
    {
        for (int d = 0; d < design.Areas; d++)
        {
            double heaviest = SteeringWeight;
            for (int i = 0; i < weights.Order && design.Sampling.IsSingular[d]; i++)
            {
                double typicalTotal = effects[i, i] + design.Observations[i].TypicalVariance;
                heaviest = Math.Max(heaviest, weights[i, i][d] * typicalTotal);
            }
            for (int l = 0; l < weights.Packed.Length; l++)
                result.Packed[l][d] = weights.Packed[l][d] * SteeringWeight / heaviest;
        }
    }

    /// <summary>
    /// The rule of <see cref="SecondOrderMse"/> in every direction. In units of the standard errors that the other
    /// areas give the variances, an eigenvalue ω above 1 of a singular area's W becomes 1/ω.
    /// </summary>
    public static AreaMatrices LimitWeights(MultivariateDesign design, AreaMatrices weights)
    {
        SymmetricPacking packing = design.Packing;
        double[] units = [.. Enumerable.Range(0, packing.Order).Select(i => Math.Sqrt(Error(design, weights, i)))];
        AreaMatrices limited = design.NewSymmetric();
        for (int l = 0; l < packing.Count; l++)
            weights.Packed[l].CopyTo(limited.Packed[l], 0);

        var scaled = new SquareMatrix(packing.Order);
        var eigen = new SymmetricEigen(packing.Order);
        foreach (int d in Enumerable.Range(0, design.Areas).Where(d => design.Sampling.IsSingular[d]))
        {
            foreach ((int i, int j) in packing.Entries)
                scaled.SetSymmetric(i, j, weights[i, j][d] * units[i] * units[j]);
            eigen.Decompose(scaled);
            if (eigen.Values.Max() <= 1)
                continue;
            foreach ((int i, int j) in packing.Entries)
                limited[i, j][d] = Limited(eigen, i, j) / (units[i] * units[j]);
        }
        return limited;
    }

    private static double Limited(SymmetricEigen eigen, int i, int j) =>
        eigen.Values.Select((w, axis) => (w > 1 ? 1 / w : w) * eigen.Vectors[axis, i] * eigen.Vectors[axis, j]).Sum();

    /// <summary>
    /// √(2/Σw²) over the other areas. With few or none of those, it is at most what typical ones would give.
    /// </summary>
    private static double Error(MultivariateDesign design, AreaMatrices weights, int indicator)
    {
        Observations observations = design.Observations[indicator];
        double[] own = weights[indicator, indicator];
        double otherSquares = observations.Rows.Where(d => !design.Sampling.IsSingular[d]).Sum(d => own[d] * own[d]);
        double[] sorted = [.. observations.Rows.Select(d => own[d]).Order()];
        double median = sorted[sorted.Length / 2];
        return Math.Sqrt(2 / Math.Max(otherSquares, median * median * sorted.Length / 2));
    }
}
