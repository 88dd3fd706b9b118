using SaeTools.Engine.Estimation;
using Equation = System.Collections.Generic.Dictionary<int, double>;

namespace SaeTools.Engine.Releases;

/// <summary>
/// Finds the suppressed figures that follow from the published ones. Each published figure is a linear equation in the
/// areas' estimates, and a figure is given away if its own equation is a combination of those.
/// </summary>
internal sealed class Disclosure
{
    /// <summary>A difference below this share of its terms is round-off.</summary>
    private const double RoundOff = 1e-9;

    private readonly HashSet<(EstimateOrigin, int)> _publishedAreas;
    private readonly Dictionary<(EstimateOrigin, int), int> _unknowns = [];

    /// <summary>The equations in echelon form, each under its first unknown.</summary>
    private readonly Dictionary<int, Equation> _equations = [];

    private Disclosure(SetCell[] published)
    {
        _publishedAreas = [.. published.Where(row => !IsSum(row)).Select(Identity)];
        // Taking the small sums first keeps the equations short.
        foreach (Equation equation in published.Where(IsSum).Select(EquationOf).OrderBy(own => own.Count))
        {
            if (Reduce(equation) is { } first)
                _equations[first] = equation;
        }
    }

    public static SetCell[] GivenAway(SetCell[] published, SetCell[] suppressed)
    {
        // A pooled median or Gini coefficient is no equation in its areas' own.
        static bool IsLinear(SetCell row) => !IsSum(row) || row.IsAdditive;
        (published, suppressed) = ([.. published.Where(IsLinear)], [.. suppressed.Where(IsLinear)]);
        if (suppressed.Length == 0 || !(published.Any(IsSum) || suppressed.Any(IsSum)))
            return [];
        var known = new Disclosure(published);
        return [.. suppressed.Where(row => known.Reduce(known.EquationOf(row)) is null)];
    }

    private static bool IsSum(SetCell row) => row.Set.Origin is AggregateRun;

    /// <summary>A bootstrap makes a new set of the same estimates, so the set cannot tell them apart.</summary>
    private static (EstimateOrigin, int) Identity(SetCell row) => (row.Set.Origin, row.Cell);

    /// <summary>The row's weights on the areas that are not published.</summary>
    private Equation EquationOf(SetCell row)
    {
        Equation equation = [];
        AddTerms(equation, row, 1);
        return equation;
    }

    private void AddTerms(Equation equation, SetCell row, double weight)
    {
        if (row.Set.Origin is AggregateRun run)
        {
            WeightedSum sum = run.Sums[row.Cell];
            foreach ((int member, double own) in sum.Members.Zip(sum.Weights))
                AddTerms(equation, run.Rows[member], weight * own);
        }
        else if (weight != 0 && !_publishedAreas.Contains(Identity(row)))
        {
            _unknowns.TryAdd(Identity(row), _unknowns.Count);
            int unknown = _unknowns[Identity(row)];
            equation[unknown] = equation.GetValueOrDefault(unknown) + weight;
        }
    }

    /// <summary>Gaussian elimination, in place.</summary>
    /// <returns>The first unknown that is left, or null if the known equations account for all of it.</returns>
    private int? Reduce(Equation equation)
    {
        while (equation.Count > 0)
        {
            int first = equation.Keys.Min();
            if (!_equations.TryGetValue(first, out Equation? known))
                return first;
            double factor = equation[first] / known[first];
            foreach ((int unknown, double weight) in known)
            {
                double subtracted = factor * weight;
                double rest = equation.GetValueOrDefault(unknown) - subtracted;
                if (Math.Abs(rest) > RoundOff * Math.Abs(subtracted))
                    equation[unknown] = rest;
                else
                    equation.Remove(unknown);
            }
        }
        return null;
    }
}
