using SaeTools.Engine.Models.Posterior;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>The published estimates' squared error averaged over Vu, by the cheapest way that is accurate.</summary>
internal static class CovariancePosterior
{
    /// <summary>
    /// Where Vu's relative variance is below this in every direction, averaging moves G₁ by at most about twice as
    /// much, or an interval's end by 1% of its width.
    /// </summary>
    private const double WellKnown = 0.02;

    /// <summary>
    /// Below this relative variance r, Vu is three standard errors from its boundary. Averaging then moves G₁ by about
    /// √(8r/D) for D areas, which is as little with very many of them.
    /// </summary>
    private const double ClearOfBoundary = 0.1;
    private const int VeryManyAreas = 1000;

    /// <summary>They give an interval's width to about 1% where Vu is least known.</summary>
    private const int ChainMoves = 600;

    /// <summary>Many areas leave less to average over, and each point costs more.</summary>
    private const int ManyAreas = 400;
    private const int FewerPointsBy = 4;

    public static double[] ExpectedSquaredError(
        MultivariateDesign design,
        MultivariateLikelihood fitted,
        EffectsInformation information,
        double[] published,
        RunContext context
    )
    {
        double negligible = design.FewestTogether > VeryManyAreas ? ClearOfBoundary : WellKnown;
        if (RelativeVariance(design.Packing, fitted.Effects, information.Covariance) < negligible)
        {
            double[] byDeltaMethod = new double[design.Layout.Cells];
            new MultivariateMse(design, fitted).GivenResiduals(information).CopyVariances(byDeltaMethod);
            return byDeltaMethod;
        }

        var profile = new EffectsProfile(design);
        FreeParameter[] parameters = Parameters(design, fitted.Effects, information.Covariance);
        bool hasMany = design.Observations.All(indicator => indicator.Count > ManyAreas);
        int divisor = hasMany ? FewerPointsBy : 1;
        if (design.Packing.Order > 2)
            return new EffectsChain(profile, parameters).ExpectedSquaredError(published, ChainMoves / divisor, context);
        int points = VarianceSample.UsualPoints / divisor;
        return VarianceSample.ExpectedSquaredError(profile, published, parameters, points, context);
    }

    /// <summary>
    /// The largest eigenvalue of E[δZ²], where δZ = R⁻¹·δVu·R⁻¹' is the error of Vu = RR' in its own units.
    /// </summary>
    private static double RelativeVariance(SymmetricPacking packing, SquareMatrix effects, double[] covariance)
    {
        if (EffectParameters.IsSingular(effects))
            return double.PositiveInfinity;
        var root = new SquareMatrix(packing.Order);
        root.SetRoot(effects);
        var inverseRoot = new SquareMatrix(packing.Order);
        inverseRoot.SetInverseOfLower(root);

        double[] Slope(int i, int j) =>
            [
                .. Enumerable
                    .Range(0, packing.Count)
                    .Select(l => packing.Form(inverseRoot.Row(i), l, inverseRoot.Row(j))),
            ];
        double Covariance(double[] a, double[] b) =>
            a.Select((slope, l) => slope * Kernels.Dot(b, covariance.AsSpan(l * b.Length))).Sum();

        var square = new SquareMatrix(packing.Order);
        foreach ((int i, int j) in packing.Entries)
        {
            double sum = Enumerable.Range(0, packing.Order).Sum(inner => Covariance(Slope(i, inner), Slope(inner, j)));
            square.SetSymmetric(i, j, sum);
        }
        var eigen = new SymmetricEigen(packing.Order);
        eigen.Decompose(square);
        return eigen.Values.Max();
    }

    /// <summary>
    /// Variances and partial correlations, starting from Vu with a standard error added to each variance.
    /// </summary>
    private static FreeParameter[] Parameters(MultivariateDesign design, SquareMatrix effects, double[] covariance)
    {
        SymmetricPacking packing = design.Packing;
        var parameters = new FreeParameter[packing.Count];
        var inside = new SquareMatrix(packing.Order);
        effects.Values.CopyTo(inside.Values, 0);
        for (int i = 0; i < packing.Order; i++)
        {
            Observations observations = design.Observations[i];
            double error = Math.Sqrt(covariance[i * packing.Count + i]);
            double total = effects[i, i] + observations.TypicalVariance;
            parameters[i] = FreeParameter.Variance(
                effects[i, i],
                error,
                total,
                observations.Count - design.Bases[i].Count
            );
            inside[i, i] += error;
        }

        var root = new SquareMatrix(packing.Order);
        root.SetRoot(inside);
        foreach ((int j, int i) in SymmetricPacking.PairsOf(packing.Order))
        {
            ReadOnlySpan<double> unexplained = root.Row(i)[j..];
            double partial = root[i, j] / Math.Sqrt(Kernels.Dot(unexplained, unexplained));
            parameters[packing[j, i]] = FreeParameter.Correlation(partial);
        }
        return parameters;
    }
}
