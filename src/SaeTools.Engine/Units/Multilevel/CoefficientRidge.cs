using SaeTools.Engine.Models.Multilevel;

namespace SaeTools.Engine.Units;

/// <summary>
/// Shrinks the standardised coefficients: those of units' covariates with one variance, and those of areas' with
/// another, since far fewer areas than records tell of them. A few strong covariates would inflate such a variance,
/// so they are left free.
/// </summary>
internal sealed class CoefficientRidge
{
    private const int MostFree = 5;

    private readonly MultilevelSearch _search;
    private readonly CoefficientColumns _columns;
    private readonly IReadOnlyList<VarianceComponent> _effects;
    private readonly List<int> _free = [];

    public CoefficientRidge(MultilevelSearch search, CoefficientColumns columns)
    {
        _search = search;
        _columns = columns;
        _effects = search.Equations.Components;
        Apply();
    }

    public string[] FreeNames => [.. _free.Select(j => _columns.Names[j])];

    /// <summary>
    /// While the largest (x′Py)²/(x′Px) exceeds 2 log p + 4, frees that covariate. For a coefficient of prior variance
    /// v, that is its squared estimate over v less its posterior variance.
    /// </summary>
    /// <param name="refit">Fits the variances again. They must have been fitted once.</param>
    public void FreeStrongCovariates(Action refit)
    {
        double threshold = 2 * Math.Log(_columns.OfUnits.Length + _columns.OfAreas.Length) + 4;
        while (_free.Count < MostFree)
        {
            (int column, double strength) = Strengths().DefaultIfEmpty().MaxBy(one => one.Strength);
            if (strength == 0 || strength <= threshold)
                return;
            _free.Add(column);
            Apply();
            refit();
        }
    }

    private IEnumerable<(int Column, double Strength)> Strengths()
    {
        MultilevelEquations equations = _search.Equations;
        double[] covariance = equations.Covariance();
        for (int k = _effects.Count; k < equations.Components.Count; k++)
        {
            int[] columns = equations.Components[k].Unknowns;
            foreach (int j in columns)
            {
                double learnt = _search.Ratios[k] / columns.Length - covariance[equations.Layout.Pattern.Slot(j, j)];
                yield return (j, learnt > 0 ? Math.Pow(equations.Mean[j], 2) / learnt / _search.UnitVariance : 0);
            }
        }
    }

    /// <summary>A block's variance is that of all its terms together, so each has its share.</summary>
    private void Apply()
    {
        (string Term, int[] Columns)[] blocks =
        [
            ("(Variance of units' covariates)", [.. _columns.OfUnits.Except(_free)]),
            ("(Variance of areas' covariates)", [.. _columns.OfAreas.Except(_free)]),
        ];
        _search.Equations.Components =
        [
            .. _effects,
            .. blocks
                .Where(block => block.Columns.Length > 0)
                .Select(block => VarianceComponent.Independent(block.Term, block.Columns, block.Columns.Length)),
        ];
    }
}
