using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// Gives sums intervals on their areas' scale, so that an amount stays above 0 and a share within its whole.
/// </summary>
internal static class SumIntervals
{
    private static readonly Transform Plain = Transform.Of(TransformKind.None);

    public static EstimateSet Attach(EstimateSet set, AggregateRun origin)
    {
        Transform[] scales = Array.ConvertAll(origin.Sums, sum => ScaleOf(sum, origin));
        if (Array.TrueForAll(scales, scale => scale == Plain))
            return set;

        double[] centre = new double[scales.Length];
        double[] variance = new double[scales.Length];
        for (int cell = 0; cell < scales.Length; cell++)
        {
            (centre[cell], variance[cell]) =
                origin.Sums[cell] is { Members: [int only], Weights: [> 0 and double weight] } && scales[cell] != Plain
                    ? OfOneRow(origin.Rows[only], weight, set.IntervalVariance(cell))
                    : Matching(scales[cell], set, cell);
        }
        EstimateSet scaled = set.WithScale(Plain, centre, variance);
        return scaled with { Scale = scaled.Scale! with { OfCells = scales } };
    }

    /// <summary>The members' scale, if they share one. A total of shares is a share of its total weight.</summary>
    private static Transform ScaleOf(WeightedSum sum, AggregateRun origin)
    {
        Transform[] scales = Array.ConvertAll(sum.Members, i => origin.Rows[i].Set.ScaleOf(origin.Rows[i].Cell));
        if (scales is not [Transform first, ..] || !Array.TrueForAll(scales, scale => scale.Kind == first.Kind))
            return Plain;
        bool keepsWhole =
            origin.Statistic == AggregateStatistic.Mean && Array.TrueForAll(scales, one => one.Whole == first.Whole);
        return keepsWhole ? first : first.OutOf(scales.Zip(sum.Weights, (one, weight) => weight * one.Whole).Sum());
    }

    /// <summary>The row's own normal, stretched to the sum's interval variance.</summary>
    private static (double Centre, double Variance) OfOneRow(SetCell row, double weight, double intervalVariance)
    {
        (Transform scale, double centre, double deviation) = row.Set.Interval(row.Cell);
        double own = weight * weight * row.Set.IntervalVariance(row.Cell);
        double stretch = own > 0 ? intervalVariance / own : 0;
        double shift = scale.Kind == TransformKind.Log ? Math.Log(weight) : 0;
        return (centre + shift, stretch * deviation * deviation);
    }

    /// <summary>For an amount, the log-normal of the same moments; for a share, the delta method.</summary>
    private static (double Centre, double Variance) Matching(Transform scale, EstimateSet set, int cell)
    {
        double estimate = set.Estimate[cell];
        if (scale.Kind != TransformKind.Log)
            return (scale.Forward(estimate), scale.ScaledVariance(estimate, set.IntervalVariance(cell)));
        double centre = Math.Log(estimate) - Transform.LogVariance(estimate, set.Mse[cell]) / 2;
        return (centre, Transform.LogVariance(estimate, set.IntervalVariance(cell)));
    }
}
