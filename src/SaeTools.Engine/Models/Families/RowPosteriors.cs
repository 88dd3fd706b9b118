using SaeTools.Engine.Models.Mixed;

namespace SaeTools.Engine.Models.Families;

/// <summary>
/// Each row's posterior: what all other rows say of its linear predictor, times its own exact likelihood. One instance
/// serves one thread.
/// </summary>
internal sealed class RowPosteriors(RowLikelihood likelihood, LeftOutPredictions others, NormalMixture tails)
{
    /// <summary>They narrow a range of 15 standard deviations to a millionth of one.</summary>
    private const int Bisections = 24;

    private readonly PosteriorGrid[] _grids =
    [
        .. tails.Weights.Select(_ => new PosteriorGrid(likelihood, PosteriorGrid.SpacingForQuantiles)),
    ];

    /// <summary>Each normal's share of the posterior.</summary>
    private readonly double[] _shares = new double[tails.Weights.Length];

    /// <param name="guess">A point near the posterior's peak.</param>
    /// <param name="inverseLink">From η to the true value.</param>
    /// <param name="level">Of the interval.</param>
    public RowPosterior Of(int row, double guess, Func<double, double> inverseLink, double level)
    {
        Lay(row, guess);
        (double mean, double variance) = Mixed(grid => grid.Moments(inverseLink));
        (_, double linkVariance) = Mixed(grid => grid.Moments());
        return new RowPosterior(mean, variance, linkVariance, Quantile((1 - level) / 2), Quantile((1 + level) / 2));
    }

    private void Lay(int row, double guess)
    {
        for (int k = 0; k < _grids.Length; k++)
            _grids[k].Lay(row, others.Mean[row], tails.Variances[k] * others.Variance[row], guess);
        double mostEvidence = _grids.Max(grid => grid.LogEvidence);
        for (int k = 0; k < _grids.Length; k++)
            _shares[k] = tails.Weights[k] * Math.Exp(_grids[k].LogEvidence - mostEvidence);
        double total = _shares.Sum();
        for (int k = 0; k < _grids.Length; k++)
            _shares[k] /= total;
    }

    /// <summary>A mixture's variance is the mean of its parts' variances, plus the variance of their means.</summary>
    private (double Mean, double Variance) Mixed(Func<PosteriorGrid, (double Mean, double Variance)> momentsOf)
    {
        (double Mean, double Variance)[] parts = [.. _grids.Select(momentsOf)];
        double mean = 0;
        for (int k = 0; k < parts.Length; k++)
            mean += _shares[k] * parts[k].Mean;
        double variance = 0;
        for (int k = 0; k < parts.Length; k++)
            variance += _shares[k] * (parts[k].Variance + (parts[k].Mean - mean) * (parts[k].Mean - mean));
        return (mean, variance);
    }

    private double Quantile(double probability)
    {
        double low = _grids.Min(grid => grid.Range.Least);
        double high = _grids.Max(grid => grid.Range.Most);
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (low + high) / 2;
            double chance = 0;
            for (int k = 0; k < _grids.Length; k++)
                chance += _shares[k] * _grids[k].ChanceBelow(middle);
            (low, high) = chance < probability ? (middle, high) : (low, middle);
        }
        return (low + high) / 2;
    }
}

/// <summary>A distribution of mean 0, as a mixture of normals.</summary>
internal sealed record NormalMixture(double[] Weights, double[] Variances)
{
    public static readonly NormalMixture Normal = new([1], [1]);
}
