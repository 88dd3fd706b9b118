using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>The Gini coefficients and quantiles of several rows' units together.</summary>
internal sealed class PooledFigures : IPooledFigures
{
    private readonly MultilevelFit _fit;
    private readonly Pool[] _pools;

    public PooledFigures(MultilevelFit fit, IReadOnlyList<CellPool> pools)
    {
        _fit = fit;
        _pools = [.. pools.Select(Describe)];
        Estimates = Array.ConvertAll(_pools, pool => pool.Estimate);
    }

    public double[] Estimates { get; }

    public IPooledDraw CreateDraw() => new Draw(this);

    private Pool Describe(CellPool cells)
    {
        int k = _fit.Layout.IndicatorOf(cells.Cells[0]);
        var pool = new Pool(k, Array.ConvertAll(cells.Cells, _fit.Layout.RowOf), cells.Shares, double.NaN, 0, 0);
        if (pool.Rows.Any(row => _fit.Estimates[row] is null))
            return pool;
        double bias = cells.Cells.Zip(cells.Shares, (cell, share) => share * _fit.Bias[cell]).Sum();

        // Of the error of a row's level, the row's share moves the whole, and the rest spreads the rows apart.
        RowEstimate Row(int i) => _fit.Estimates[pool.Rows[i]]!;
        UnitMixture Widened(int i) =>
            Row(i).Mixture with
            {
                Variance = Row(i).Mixture.Variance + (1 - pool.Shares[i]) * Row(i).LevelVariance,
            };
        UnitMixture all = Together(pool, Widened);
        double levelVariance = pool.Shares.Select((share, i) => share * share * Row(i).LevelVariance).Sum();
        double estimate = _fit.Figures.Expected(k, all, levelVariance);
        return pool with { Estimate = estimate, Noise = _fit.Figures.Noise(k, all), Bias = bias };
    }

    /// <param name="mixtureOf">By the row's place in the pool.</param>
    private UnitMixture Together(Pool pool, Func<int, UnitMixture> mixtureOf)
    {
        var sums = new BinSums(_fit.Population.Model.Resolution, _fit.Figures.Scale);
        for (int i = 0; i < pool.Rows.Length; i++)
            sums.Add(mixtureOf(i), pool.Shares[i]);
        return sums.ToMixture();
    }

    /// <param name="Figure">Its number.</param>
    /// <param name="Noise">The variance from the units' own errors.</param>
    private sealed record Pool(int Figure, int[] Rows, double[] Shares, double Estimate, double Noise, double Bias);

    private sealed class Draw(PooledFigures figures) : IPooledDraw
    {
        private readonly PopulationDraws _draws = new(figures._fit);

        public void Errors(NormalStream stream, Span<double> errors)
        {
            _draws.Next(ref stream);
            errors.Clear();
            for (int p = 0; p < figures._pools.Length; p++)
            {
                Pool pool = figures._pools[p];
                if (double.IsNaN(pool.Estimate))
                    continue;
                UnitMixture all = figures.Together(pool, i => _draws.Mixtures[pool.Rows[i]]);
                double noise = Math.Sqrt(pool.Noise) * stream.Next();
                double bias = pool.Bias * _draws.Biases[pool.Figure];
                errors[p] = pool.Estimate - (figures._fit.Figures.Expected(pool.Figure, all, 0) + noise + bias);
            }
        }
    }
}
