using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>Vu as the variances and correlations that a summary lists.</summary>
internal static class EffectParameters
{
    /// <summary>
    /// A correlation this near ±1, or a correlation matrix's eigenvalue this near 0, is there but for rounding.
    /// </summary>
    private const double Rounding = 1e-10;

    /// <param name="covariance">C, of the packed entries.</param>
    /// <param name="names">Of the indicators. With two, the one correlation needs none.</param>
    public static IEnumerable<Parameter> Of(
        SymmetricPacking packing,
        SquareMatrix effects,
        double[] covariance,
        IReadOnlyList<string> names
    )
    {
        for (int i = 0; i < packing.Order; i++)
            yield return Parameter.Variance(effects[i, i], Math.Sqrt(covariance[i * packing.Count + i]), i);
        foreach ((int i, int j) in SymmetricPacking.PairsOf(packing.Order))
        {
            string term = packing.Order == 2 ? "(Correlation)" : $"(Correlation {names[i]}, {names[j]})";
            double error = CorrelationError(packing, effects, covariance, i, j);
            yield return new Parameter(
                term,
                Correlation(effects, i, j),
                error,
                ParameterKind.Correlation,
                Indicator: -1
            );
        }
    }

    /// <summary>NaN if either variance is 0.</summary>
    public static double Correlation(SquareMatrix effects, int i, int j)
    {
        double scale = Math.Sqrt(effects[i, i] * effects[j, j]);
        double rho = scale > 0 ? effects[i, j] / scale : double.NaN;
        return Math.Abs(rho) > 1 - Rounding ? Math.Sign(rho) : rho;
    }

    /// <summary>Whether a variance is 0, or one indicator's effect follows exactly from the others'.</summary>
    public static bool IsSingular(SquareMatrix effects)
    {
        var correlations = new SquareMatrix(effects.Order);
        correlations.SetIdentity();
        foreach ((int i, int j) in SymmetricPacking.PairsOf(effects.Order))
            correlations.SetSymmetric(i, j, Correlation(effects, i, j));
        if (correlations.Values.Any(double.IsNaN))
            return true;
        var eigen = new SymmetricEigen(effects.Order);
        eigen.Decompose(correlations);
        return eigen.Values.Min() < Rounding;
    }

    /// <summary>By the delta method, for ρ = Vᵢⱼ/√(VᵢᵢVⱼⱼ).</summary>
    private static double CorrelationError(
        SymmetricPacking packing,
        SquareMatrix effects,
        double[] covariance,
        int i,
        int j
    )
    {
        double rho = Correlation(effects, i, j);
        double[] slope = new double[packing.Count];
        slope[packing[i, i]] = -rho / (2 * effects[i, i]);
        slope[packing[j, j]] = -rho / (2 * effects[j, j]);
        slope[packing[i, j]] = 1 / Math.Sqrt(effects[i, i] * effects[j, j]);
        return Math.Sqrt(Kernels.Form(covariance, slope.Length, slope));
    }
}
