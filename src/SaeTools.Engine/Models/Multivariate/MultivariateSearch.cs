using SaeTools.Engine.Models.Linear;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// Finds the highest maximum. Small samples often have several, at opposite ends of the correlations.
/// </summary>
internal static class MultivariateSearch
{
    /// <summary>Unless every pair is observed together in more areas than this, there are many starts.</summary>
    private const int FewAreas = 200;

    /// <summary>Every pattern of signs is tried for up to five indicators, and this many of them for more.</summary>
    private const int MostSignPatterns = 16;

    /// <summary>A later start must be higher by this much, so that rounding does not choose among equals.</summary>
    private const double LeastGain = 1e-9;

    /// <summary>Puts a spike below every true maximum, and still ranks the spikes if there is nothing else.</summary>
    private const double SpikePenalty = 1e6;

    /// <summary>Multiples of a variance to start from.</summary>
    private const double Small = 0.03;
    private const double Large = 4;

    /// <summary>The signs + − + − and so on.</summary>
    private const int Alternating = 0b1010_1010;

    /// <summary>Leaves the likelihood at the maximum.</summary>
    public static Optimum Maximise(
        MultivariateLikelihood likelihood,
        MultivariateDesign design,
        FitMethod method,
        RunContext context,
        Optimum? known = null
    )
    {
        var climber = new LikelihoodClimber(likelihood, design.Packing.Count);
        double Penalty() =>
            design.Sampling.HasSingular && SingularAreas.IsSpike(design, likelihood.Weights) ? SpikePenalty : 0;
        return climber.Revisit(known)
            ?? new MultiStart(climber, LeastGain).Search(Starts(design, method, context), context, Penalty)
            ?? throw design.NotConverged();
    }

    /// <summary>The separate fits, and around them other variances with correlations of every sign.</summary>
    private static IEnumerable<double[]> Starts(MultivariateDesign design, FitMethod method, RunContext context)
    {
        SymmetricPacking packing = design.Packing;
        double[] separate =
        [
            .. design.Bases.Zip(design.Observations, (basis, observations) =>
                LinearModel.Fit(basis, observations, method, context).Prediction.Variance[0]
            ),
        ];
        double[] positive = [.. separate.Select((s, i) => s + design.Observations[i].TypicalVariance / 4)];
        yield return Start(packing, separate, strength: 0, signs: 0);

        if (design.FewestTogether > FewAreas)
        {
            const double Strong = 0.9;
            yield return Start(packing, positive, Strong, Alternating);
            yield return Start(packing, positive, Strong, signs: 0);
            yield break;
        }

        foreach (
            (double[] scales, double strength, int signs) in packing.Order == 2
                ? PairStarts()
                : ManyStarts(packing.Order)
        )
            yield return Start(packing, [.. scales.Zip(positive, (scale, s) => scale * s)], strength, signs);
        yield return new double[packing.Count];
    }

    /// <summary>Each scale of the two variances with each of five correlations.</summary>
    private static IEnumerable<(double[] Scales, double Strength, int Signs)> PairStarts()
    {
        double[][] allScales =
        [
            [1, 1],
            [Small, Small],
            [Large, Large],
            [Small, Large / 2],
            [Large / 2, Small],
        ];
        double[] correlations = [-1, -0.6, 0, 0.6, 1];
        return from scales in allScales
            from rho in correlations
            select (scales, Math.Abs(rho), rho < 0 ? Alternating : 0);
    }

    /// <summary>No correlation at a small and a large scale, and correlations of ±1 in each pattern of signs.</summary>
    private static IEnumerable<(double[] Scales, double Strength, int Signs)> ManyStarts(int order)
    {
        double[] All(double scale) => [.. Enumerable.Repeat(scale, order)];
        yield return (All(Small), 0, 0);
        yield return (All(Large), 0, 0);

        // The first sign is always +. An odd stride visits the others' patterns evenly, and none twice.
        const int Stride = 37;
        int patterns = 1 << (order - 1);
        for (int turn = 0; turn < Math.Min(patterns, MostSignPatterns); turn++)
            yield return (All(1), 1, 2 * (turn * Stride % patterns));
    }

    /// <param name="strength">The size of every correlation.</param>
    /// <param name="signs">A bit for each indicator; two are correlated negatively if their bits differ.</param>
    private static double[] Start(SymmetricPacking packing, double[] variances, double strength, int signs)
    {
        double[] point = new double[packing.Count];
        variances.CopyTo(point, 0);
        foreach ((int i, int j) in SymmetricPacking.PairsOf(packing.Order))
        {
            bool isNegative = (signs >> i & 1) != (signs >> j & 1);
            double rho = isNegative ? -strength : strength;
            point[packing[i, j]] = rho * Math.Sqrt(variances[i] * variances[j]);
        }
        return point;
    }
}
