using MathNet.Numerics.Distributions;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Tests whether the estimates sum to what the direct ones do, on the original scale, where a survey is unbiased. They
/// fall short where a transformation is too curved for the noise, or where low estimates have low variances and so get
/// the most weight. The statistic is the estimates' sum over the direct ones'.
/// </summary>
internal sealed class SumBias : Misfit
{
    /// <summary>A gap matters from this share of the direct sum, if it exceeds its standard error too.</summary>
    private const double LeastShare = 0.03;

    /// <summary>A log-normal direct estimate lies CV²/2 above its truth, which is this much at a CV of 32%.</summary>
    private const double LeastShareOnLogScale = 0.05;

    private readonly EstimateSet _set;
    private readonly ModelSpec _spec;
    private readonly RowScores _scores;
    private readonly int _indicator;
    private readonly int _count;
    private readonly double _directSum;
    private readonly double _directVariance;

    /// <summary>Σ(direct − estimate).</summary>
    private readonly double _gap;

    public SumBias(EstimateSet set, ModelRun run, int indicator, RowScores scores)
    {
        _set = set;
        _spec = run.Problem!.Spec;
        _scores = scores;
        _indicator = indicator;
        Obstacle = (_spec, set.Adjustments.Count) switch
        {
            ({ Family: Family.Binomial or Family.Poisson }, _) => "A model of counts keeps their sum.",
            ({ HasBounds: true }, _) => "The direct estimates lack the values that are only bounded.",
            (_, > 0) => "The estimates are benchmarked.",
            _ => null,
        };
        if (Obstacle is not null)
            return;

        double gapSquares = 0;
        Span<double> direct = set.Layout.Part(set.Direct, indicator);
        Span<double> variance = set.Layout.Part(set.DirectVariance, indicator);
        Span<double> estimate = set.Layout.Part(set.Estimate, indicator);
        for (int row = 0; row < set.Layout.Rows; row++)
        {
            double gap = direct[row] - estimate[row];
            if (double.IsNaN(gap))
                continue;
            _count++;
            _gap += gap;
            gapSquares += gap * gap;
            _directSum += direct[row];
            _directVariance += double.MaxNumber(0, variance[row]);
        }

        // The fit makes the scores sum to 0, so the part of the gaps that goes with them adds no noise to their sum.
        double scoreSum = 0;
        double scoreSquares = 0;
        double products = 0;
        for (int i = 0; i < scores.Count; i++)
        {
            int row = scores.Rows[i];
            scoreSum += scores.Score[i];
            scoreSquares += scores.Score[i] * scores.Score[i];
            products += scores.Score[i] * (direct[row] - estimate[row]);
        }
        double slope = scoreSquares > 0 ? products / scoreSquares : 0;
        double squaresLeft = gapSquares - slope * products;
        double z = squaresLeft > 0 ? (_gap - slope * scoreSum) / Math.Sqrt(squaresLeft) : 0;
        Statistic = _directSum == 0 ? double.NaN : 1 - _gap / _directSum;
        PValue = 2 * Normal.CDF(0, 1, -Math.Abs(z));
    }

    public override string Name => "SumBias";

    /// <summary>1 where the estimates are too low, and −1 where they are too high.</summary>
    public int Direction => Math.Sign(_gap);

    public override bool Matters
    {
        get
        {
            bool isLogNormal = _spec is { Family: Family.Normal, Scale: TransformKind.Log };
            double leastGap = (isLogNormal ? LeastShareOnLogScale : LeastShare) * Size;
            return Math.Abs(_gap) > Math.Max(leastGap, Math.Sqrt(_directVariance));
        }
    }

    public override string Problem
    {
        get
        {
            double estimated = (_directSum - _gap) / _count;
            return $"The estimates of {_scores.Name} average {Wording.Number(estimated, 4)} where the direct ones "
                + $"average {Wording.Number(_directSum / _count, 4)}, so they and their sums are too "
                + (Direction > 0 ? "low" : "high");
        }
    }

    public override string Step
    {
        get
        {
            const string Benchmark = "benchmark with Get-BenchmarkedEstimate";
            double[] direct =
            [
                .. _set.Layout.CellsOf(_indicator).Select(cell => _set.Direct[cell]).Where(double.IsFinite),
            ];
            bool isShare = Scale.IsShare || (direct.Min() >= 0 && direct.Max() <= 1);
            Family? better =
                isShare ? Family.Binomial
                : direct.Min() > 0 ? Family.Gamma
                : null;
            bool isAllowed =
                _spec.Family == Family.Normal
                && better is { } family
                && ModelRules.Allows(_spec with { Family = family });
            string? byFamily = isAllowed
                ? $"use -Family {better}{(_spec.Scale == TransformKind.None ? "" : " in place of -Transform")}"
                : null;
            if (isShare && byFamily is not null)
                return $"{byFamily}, or {Benchmark}";

            Response response = ((ModelRun)_set.Origin).Indicators[_indicator].Response;
            bool canSmooth = response.SampleSize is null && !VarianceSmoother.IsUsedIn(_set.Input.Table);
            string? bySmoothing = canSmooth ? "smooth the sampling variances with Add-SmoothedVariance" : null;
            return string.Join(", or ", new[] { byFamily, bySmoothing, Benchmark }.OfType<string>());
        }
    }

    /// <summary>A share near its whole is as exacting as one near 0.</summary>
    private double Size =>
        Scale.IsShare ? Math.Min(_directSum, _count * Scale.Whole - _directSum) : Math.Abs(_directSum);

    private Transform Scale => _set.ScaleOf(_set.Layout.Cell(_indicator, 0));

    /// <summary>The gap is shared out by how much each estimate rests on the model.</summary>
    public override IEnumerable<double> Shifts()
    {
        double reliance = Enumerable.Range(0, _scores.Count).Sum(_scores.Reliance);
        double Rmse(int row) => Math.Sqrt(_set.Mse[_set.Layout.Cell(_indicator, row)]);
        return _scores.Rows.Select((row, i) => _gap * _scores.Reliance(i) / reliance / Rmse(row));
    }
}
