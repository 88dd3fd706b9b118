using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Resampling;

/// <summary>
/// Those of some weighted means whose rows are Gini coefficients or quantiles. They are taken from the rows' pooled
/// distribution, which only their fit knows, in place of the mean.
/// </summary>
internal sealed class PooledSums
{
    private readonly (ModelRun Run, int[] Places, IPooledFigures Figures)[] _fits;

    public PooledSums(IReadOnlyList<SetCell> rows, IReadOnlyList<WeightedSum> sums)
    {
        _fits =
        [
            .. from place in Enumerable.Range(0, sums.Count)
            where sums[place].Members is [int first, _, ..] && !rows[first].IsAdditive
            let leaves = Leaves(rows, sums[place]).ToArray()
            let pool = new CellPool([.. leaves.Select(leaf => leaf.Row.Cell)], [.. leaves.Select(leaf => leaf.Share)])
            group (place, pool) by FitOf(leaves) into fit
            select (
                fit.Key,
                fit.Select(one => one.place).ToArray(),
                fit.Key.Fit.Pool([.. fit.Select(one => one.pool)])
            ),
        ];
    }

    /// <summary>Their places among the sums.</summary>
    public IEnumerable<int> Places => _fits.SelectMany(fit => fit.Places);

    /// <summary>The sums' estimates, with the pooled ones in place of the means.</summary>
    public double[] Estimates(double[] means)
    {
        double[] estimates = [.. means];
        foreach ((_, int[] places, IPooledFigures figures) in _fits)
        {
            for (int i = 0; i < places.Length; i++)
                estimates[places[i]] = figures.Estimates[i];
        }
        return estimates;
    }

    /// <summary>The same for the sums' errors.</summary>
    /// <param name="seedOf">That of a fit's own replicates, so that a pool and its areas stay correlated.</param>
    public IErrorDraw Errors(IErrorDraw means, Func<ModelRun, int> seedOf) =>
        _fits.Length == 0
            ? means
            : new PooledErrors(
                means,
                [.. _fits.Select(fit => (seedOf(fit.Run), fit.Places, fit.Figures.CreateDraw()))]
            );

    private static IEnumerable<(SetCell Row, double Share)> Leaves(IReadOnlyList<SetCell> rows, WeightedSum sum)
    {
        IEnumerable<(SetCell, double)> Under(SetCell row, double share) =>
            row.Set.Origin is AggregateRun inner
                ? Leaves(inner.Rows, inner.Sums[row.Cell]).Select(leaf => (leaf.Row, share * leaf.Share))
                : [(row, share)];
        return sum.Members.SelectMany((member, i) => Under(rows[member], sum.Weights[i]));
    }

    private static ModelRun FitOf((SetCell Row, double Share)[] leaves) =>
        leaves.Select(leaf => leaf.Row.Set.Origin).Distinct().ToArray() is [ModelRun run]
            ? run
            : throw new SaeException(
                ErrorId.InvalidArgument,
                $"{Wording.Quote(leaves[0].Row.Indicator)} of a larger area comes from its units' pooled distribution, "
                    + "which needs the rows of one fit. Fit the areas together, or filter that indicator out."
            );

    private sealed class PooledErrors(IErrorDraw means, (int Seed, int[] Places, IPooledDraw Draw)[] fits) : IErrorDraw
    {
        private readonly double[] _pooled = new double[fits.Max(fit => fit.Places.Length)];

        public double[] Error => means.Error;

        public double[] WideError => means.WideError;

        public bool TryDraw(int replicate)
        {
            if (!means.TryDraw(replicate))
                return false;
            foreach ((int seed, int[] places, IPooledDraw draw) in fits)
            {
                draw.Errors(new NormalStream(seed, replicate), _pooled);
                for (int i = 0; i < places.Length; i++)
                    Error[places[i]] = WideError[places[i]] = _pooled[i];
            }
            return true;
        }
    }
}
