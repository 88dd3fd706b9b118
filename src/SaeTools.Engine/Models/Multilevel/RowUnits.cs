using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// All that is kept of the population of one row: an area, or a subgroup in it. Other unknowns than the fitted move
/// the mean of its units' predictors, and stretch them about it. Both are linear in the unknowns.
/// </summary>
/// <param name="Bins">None if the row has no units.</param>
/// <param name="Effects">The unknowns that its units have, besides every coefficient.</param>
/// <param name="Level">The mean of the units' rows of [X Z], for the coefficients and then for those effects.</param>
/// <param name="Stretch">The regression of those rows on the fitted predictor.</param>
/// <param name="ClusterShare">The sum of its clusters' squared shares.</param>
internal sealed record RowUnits(
    int Area,
    UnitBin[] Bins,
    int[] Effects,
    double[] Level,
    double[] Stretch,
    double ClusterShare
)
{
    /// <summary>Whether records outside the row tell of its effects.</summary>
    public bool Borrows { get; init; }

    /// <param name="loadings"><see cref="Level"/> or <see cref="Stretch"/>.</param>
    public double Combine(double[] loadings, ReadOnlySpan<double> unknowns)
    {
        int coefficients = loadings.Length - Effects.Length;
        double sum = Kernels.Dot(loadings.AsSpan(0, coefficients), unknowns);
        for (int i = 0; i < Effects.Length; i++)
            sum += loadings[coefficients + i] * unknowns[Effects[i]];
        return sum;
    }
}
