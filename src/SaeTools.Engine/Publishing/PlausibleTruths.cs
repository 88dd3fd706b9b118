using SaeTools.Engine.Estimation;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// The true values that a replicate's errors stand for: estimate − error, or on a curved scale the point that lies as
/// many standard deviations from the centre of the row's interval. Truths are then as skewed as the intervals are.
/// </summary>
internal sealed class PlausibleTruths(SetCell[] rows)
{
    private readonly double[] _estimate = Array.ConvertAll(rows, row => row.Estimate);
    private readonly CurvedRow[] _curved = CurvedRows(rows);

    public ReadOnlySpan<double> Estimate => _estimate;

    public void Fill(double[] error, Span<double> truth)
    {
        Kernels.AddScaled(_estimate, -1, error, truth);
        foreach ((int i, Transform scale, double centre, double perError) in _curved)
            truth[i] = scale.Inverse(centre - perError * error[i]);
    }

    /// <summary>A model that works on the published scale, as the binomial does, draws skewed errors itself.</summary>
    private static CurvedRow[] CurvedRows(SetCell[] rows)
    {
        static bool IsTransformed(EstimateSet fit) => fit.Origin is ModelRun { Transform.Kind: not TransformKind.None };
        HashSet<EstimateSet> sets =
        [
            .. rows.Select(row => row.Set).Distinct().Where(set => set.Fits.All(IsTransformed)),
        ];
        return
        [
            .. Enumerable
                .Range(0, rows.Length)
                .Where(i => sets.Contains(rows[i].Set))
                .Select(i => Describe(rows[i], i))
                .Where(row => row.Scale.Kind != TransformKind.None),
        ];
    }

    private static CurvedRow Describe(SetCell row, int index)
    {
        (Transform scale, double centre, double deviation) = row.Set.Interval(row.Cell);
        return new CurvedRow(index, scale, centre, deviation / Math.Sqrt(row.Set.IntervalVariance(row.Cell)));
    }

    /// <param name="PerError">What a published error of 1 is on the scale.</param>
    private readonly record struct CurvedRow(int Index, Transform Scale, double Centre, double PerError);
}
