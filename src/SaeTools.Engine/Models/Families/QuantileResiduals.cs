using MathNet.Numerics.Distributions;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Families;

/// <summary>
/// Randomised quantile residuals (Dunn and Smyth, 1996): the normal quantile of the chance of less than a row's data,
/// plus a random part of the chance of the data themselves. Under the model they are standard normal, even for sparse
/// counts and bounds, whose working residuals are skewed.
/// </summary>
internal sealed class QuantileResiduals
{
    /// <summary>From so many cases on, a working residual's skewness is under a tenth.</summary>
    private const double EnoughInformation = 100;

    /// <summary>The chances are kept above underflow, which is at 37 standard deviations.</summary>
    private const double LeastChance = 1e-300;

    /// <summary>Any fixed number: the same fit has the same residuals.</summary>
    private const int Seed = 1_996;

    private readonly RowData _data;
    private readonly Family _family;
    private readonly ValueRange _below;
    private readonly ValueRange _own;
    private readonly ValueRange _above;

    public QuantileResiduals(Family family, RowData data)
    {
        _data = data;
        _family = family;
        bool areCounts = family is Family.Poisson or Family.Binomial;
        // Effective sample sizes give fractions of trials and of cases, which are rounded here.
        double[] size = family == Family.Binomial ? Array.ConvertAll(data.Size, WholeTrials) : data.Size;
        double Value(int row) =>
            areCounts ? Math.Round(data.Value[row] * (size[row] / data.Size[row])) : data.Value[row];
        double Least(int row) =>
            !data.IsBounded(row) ? Value(row)
            : areCounts ? Math.Ceiling(data.Least[row])
            : data.Least[row];
        double Most(int row) =>
            !data.IsBounded(row) ? Value(row)
            : areCounts ? Math.Floor(data.Most[row])
            : data.Most[row];

        double step = areCounts ? 1 : 0;
        double floor = family == Family.Normal ? double.NegativeInfinity : 0;
        double Ceiling(int row) => family == Family.Binomial ? size[row] : double.PositiveInfinity;
        _below = new ValueRange(family, size, step, _ => floor, row => Least(row) - step);
        _own = new ValueRange(family, size, step, Least, Most);
        _above = new ValueRange(family, size, step, row => Most(row) + step, Ceiling);
    }

    /// <summary>Null for a row whose working residual is normal enough.</summary>
    /// <param name="mean">Of the row's linear predictor, without its own data.</param>
    /// <param name="variance">Likewise.</param>
    public double? Of(int row, double mean, double variance)
    {
        if (!_data.IsBounded(row) && (_family == Family.Normal || _own.Information(row) > EnoughInformation))
            return null;
        double own = _own.Chance(row, mean, variance);
        double share = new NormalStream(Seed, row).NextUniform();
        double below = _below.Chance(row, mean, variance) + share * own;
        double above = _above.Chance(row, mean, variance) + (1 - share) * own;

        // The smaller tail has kept its digits.
        double tail = Math.Max(LeastChance, Math.Min(below, above) / (below + above));
        return (below < above ? 1 : -1) * Normal.InvCDF(0, 1, tail);
    }

    private static double WholeTrials(double size) => size > 0 ? Math.Max(1, Math.Round(size)) : 0;

    /// <summary>For each row, the values from a least to a most.</summary>
    private sealed class ValueRange
    {
        /// <summary>A variance of 0 has no grid, and this one is no different on a link's scale.</summary>
        private const double LeastVariance = 1e-12;

        private readonly RowLikelihood _likelihood;
        private readonly PosteriorGrid _grid;
        private readonly double _step;

        /// <param name="step">Between neighbouring values: 1 for counts, else 0.</param>
        public ValueRange(Family family, double[] size, double step, Func<int, double> least, Func<int, double> most)
        {
            double[] ForEachRow(Func<int, double> of) => [.. size.Select((_, row) => of(row))];
            var bounded = new RowData(ForEachRow(_ => double.NaN), size, ForEachRow(least), ForEachRow(most));
            _likelihood = FamilyModel.LikelihoodOf(family, bounded);
            _grid = new PosteriorGrid(_likelihood, PosteriorGrid.SpacingForMoments);
            _step = step;
        }

        public double Information(int row) => _likelihood.Information(row);

        public double Chance(int row, double mean, double variance)
        {
            if (!(_likelihood.Data.Most[row] - _likelihood.Data.Least[row] + _step > 0))
                return 0;
            _grid.Lay(row, mean, Math.Max(variance, LeastVariance), mean);
            return Math.Exp(_grid.LogEvidence);
        }
    }
}
