using MathNet.Numerics.Statistics;
using SaeTools.Engine.Models.Families;
using SaeTools.Engine.Models.Mixed;

namespace SaeTools.Engine.Models.Automatic;

/// <summary>
/// Small areas often differ more from their predictions than large ones. So an area's own variance can have a second
/// part, in proportion to its size to a negative power. The power 0 means that there is none.
/// </summary>
internal sealed class SizeVariance
{
    public const string Term = "(SizeVariance)";
    public const int MostPower = 3;

    /// <summary>In log-likelihood, to add the second part at all. Chance gives that in one fit of a hundred.</summary>
    private const double GainToAdd = 3;

    /// <summary>To change the power of a part that is there anyway.</summary>
    private const double GainToChange = 0.5;

    /// <summary>
    /// Residuals are judged as Student's t, so that one outlier among the small areas decides nothing.
    /// </summary>
    private const double TailDegrees = 5;

    /// <summary>So many of the areas count as equally small. Else the very smallest would get any variance.</summary>
    private const double SmallestShare = 0.02;

    /// <summary>The own variances that are tried, as multiples of the fitted one.</summary>
    private static readonly double[] Multiples = [0.25, 0.5, 0.7, 1, 1.4, 2, 4];

    /// <summary>The shares of it that are tried for the second part.</summary>
    private static readonly double[] Shares = [0.05, 0.2, 0.5, 0.8, 1];

    private readonly double[] _sizes;
    private readonly int[] _observed;

    /// <param name="populations">Without them, the sizes are those of the samples.</param>
    public SizeVariance(double[]? populations, RowData data)
    {
        _sizes = populations ?? data.Size;
        _observed = [.. Enumerable.Range(0, data.Rows).Where(row => data.HasData(row) && _sizes[row] > 0)];
        Varies = _observed.Any(row => _sizes[row] != _sizes[_observed[0]]);

        // A mean over N people has a variance of 1/N even if they are all alike.
        UsualPower = Varies && populations is not null ? 1 : 0;
    }

    public int UsualPower { get; }

    public bool Varies { get; }

    /// <summary>
    /// Each row's multiple of the variance, with a mean of 1 over the observed rows. It stops growing among the
    /// smallest of them, and is 1 for a row without a size.
    /// </summary>
    public double[] Factors(int power)
    {
        double smallest = _observed.Select(row => _sizes[row]).Quantile(SmallestShare);
        double Raw(double size) => Math.Pow(smallest / Math.Max(size, smallest), power);
        double mean = _observed.Average(row => Raw(_sizes[row]));
        return Array.ConvertAll(_sizes, size => size > 0 ? Raw(size) / mean : 1);
    }

    /// <summary>The usual power, unless another clearly predicts the rows' left-out residuals better.</summary>
    /// <param name="ownVariances">Each row's own variance in the fit that gave those predictions.</param>
    public int ChoosePower(WorkingData working, LeftOutPredictions others, double[] ownVariances)
    {
        if (!Varies)
            return 0;
        double fitted = _observed.Average(row => ownVariances[row]);
        double LogLikelihood(double[] factors, double variance, double share)
        {
            double deviance = 0;
            foreach (int row in _observed)
            {
                double residual = working.Response[row] - others.Mean[row];
                double rest = working.Variance[row] + Math.Max(0, others.Variance[row] - ownVariances[row]);
                double total = rest + variance * (1 - share + share * factors[row]);
                double standardSquare = residual * residual / total;
                deviance += Math.Log(total) + (TailDegrees + 1) * Math.Log(1 + standardSquare / (TailDegrees - 2));
            }
            return -deviance / 2;
        }
        double Merit(int power)
        {
            double[] factors = Factors(power);
            double best = Multiples.Max(times => Shares.Max(share => LogLikelihood(factors, times * fitted, share)));
            double lead = power == 0 ? GainToAdd : GainToChange;
            return power == UsualPower ? best + lead : best;
        }
        return Enumerable.Range(UsualPower, MostPower + 1 - UsualPower).MaxBy(Merit);
    }
}
