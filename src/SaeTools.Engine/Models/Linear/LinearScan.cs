using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Linear;

/// <summary>
/// Very unequal sampling variances can give the likelihood several maxima, so the whole range of the area variance is
/// scanned for changes in the score's sign.
/// </summary>
internal sealed class LinearScan(LinearEquation equation, Observations observations, FitMethod method)
{
    /// <summary>Between the points at which the sign is looked at.</summary>
    private const double Ratio = 1.7;

    /// <summary>The first point after 0, as a share of the smallest sampling variance.</summary>
    private const double FirstShare = 1.0 / 8;

    /// <summary>A sampling variance counts as at least this share of the typical one, which bounds the work.</summary>
    private const double LeastShare = 1e-10;

    /// <summary>At so many times the largest ψ the weights are nearly equal, and equal ones give one maximum.</summary>
    private const double EvenWeights = 4;

    /// <summary>The scan ends here at the latest, before the squares of the weights underflow.</summary>
    private const double LargestVariance = 1e100;

    /// <summary>A maximum below this share of the typical sampling variance may be an exact area's doing.</summary>
    private const double SpikeShare = 1e-6;

    /// <summary>The variance is NaN if there is no maximum.</summary>
    public (double Variance, int Steps) HighestMaximum(RunContext context)
    {
        double first = FirstPoint();
        double last = LastPoint();
        (double Variance, int Steps) best = (double.NaN, 0);
        double bestHeight = double.NegativeInfinity;
        bool wasRising = false;
        double below = 0;
        for (double s = 0; ; s = Math.Max(s * Ratio, first))
        {
            double scanned = s == 0 ? 0 : Math.Min(1, Math.Log(s / first) / Math.Log(last / first));
            context.Report("Fitting the area variance", scanned);
            double score = equation.Evaluate(s).Value;
            bool falls = score <= 0;
            if (falls && (wasRising || s == 0))
            {
                (double Variance, int Steps) maximum =
                    s == 0 ? (0, 1) : VarianceRoot.Find(equation, s, VarianceRoot.FitTolerance, below, s);
                double height = IsSpike(maximum.Variance) ? double.MinValue : equation.Objective();
                if (!double.IsNaN(maximum.Variance) && height > bestHeight)
                {
                    best = maximum;
                    bestHeight = height;
                }
            }
            if ((falls && s > last) || s > LargestVariance)
                return best;
            wasRising = score > 0;
            below = s;
        }
    }

    private double FirstPoint()
    {
        double smallest = 1 / observations.Precision.Max();
        return FirstShare * Math.Max(smallest, LeastShare * observations.TypicalVariance);
    }

    /// <summary>Beyond this, a likelihood that falls does not rise again.</summary>
    private double LastPoint()
    {
        (double least, double most) = observations.RangeOf(observations.Direct);
        double range = most - least;
        double even = EvenWeights * observations.SamplingVariance.Max();
        return Math.Min(even, range * range + observations.TypicalVariance);
    }

    /// <summary>An exact area makes the ML likelihood unbounded at 0: the answer only if there is no other.</summary>
    private bool IsSpike(double variance) =>
        observations.HasExact && method == FitMethod.ML && variance < SpikeShare * observations.TypicalVariance;
}
