using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Publishing;

public enum BenchmarkMethod
{
    Ratio,
    Difference,
    MseWeighted,
}

/// <summary>Cells whose weighted mean must meet a target.</summary>
/// <param name="Shares">The weights, summing to 1.</param>
/// <param name="IsExact">Which of the cells must not move.</param>
/// <param name="Target">Null for the weighted mean of the direct estimates.</param>
/// <param name="Spread">Each cell's part of a gap of 1; null for a common ratio.</param>
internal sealed record BenchmarkGroup(
    string Name,
    int[] Cells,
    double[] Shares,
    bool[] IsExact,
    double? Target,
    double[]? Spread
)
{
    /// <summary>A replicate whose mean is off the real one by this factor has no ratio like the real one.</summary>
    private const double MeanFactor = 2;

    /// <summary>Nor has one whose estimates of the other sign cancel more than this share of its mean.</summary>
    private const double CancelledShare = 0.02;

    /// <summary>For a ratio, the real estimates that it multiplied, with 0 for an exact cell.</summary>
    public double[] Multiplied { get; init; } = [];

    /// <summary>The standard error of a target that was given.</summary>
    public double TargetError { get; init; }

    /// <summary>Whether the target is known without error.</summary>
    public bool HasExactTarget { get; init; }

    /// <summary>Whether it is an earlier step's group, whose mean must stay as this step finds it.</summary>
    public bool IsKept { get; init; }

    /// <summary>Takes the mean to the figure that the user named: 1, or the total weight.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The weighted mean of the real estimates' sizes, against which a gap is judged.</summary>
    public double Size { get; private init; }

    /// <summary>Whether any cell that counts in the mean may move.</summary>
    public bool CanMove { get; } = Shares.Where((_, i) => !IsExact[i]).Sum() > 0;

    /// <summary>A group without a target yet, whose cells are indexes into the rows.</summary>
    public static BenchmarkGroup Of(string name, int[] cells, double[] shares, BenchmarkMethod method, SetCell[] rows)
    {
        SetCell[] members = Array.ConvertAll(cells, i => rows[i]);
        bool[] isExact = Array.ConvertAll(members, row => row.Set.Origin.IsExact(row.Cell));
        var byRatio = new BenchmarkGroup(name, cells, shares, isExact, Target: null, Spread: null)
        {
            Multiplied = [.. members.Select((row, i) => isExact[i] ? 0 : row.Estimate)],
            Size = members.Zip(shares, (row, share) => share * Math.Abs(row.Estimate)).Sum(),
        };
        return method == BenchmarkMethod.Ratio || !byRatio.CanMove
            ? byRatio
            : byRatio with
            {
                Spread = byRatio.SpreadOver(members, method),
            };
    }

    /// <summary>How far the mean is from the target, as a share of the figures' size.</summary>
    public double RelativeGap(double target, ReadOnlySpan<double> estimate)
    {
        double gap = Math.Abs(target - Mean(estimate));
        return gap == 0 ? 0 : gap / Math.Max(Size, Math.Abs(target));
    }

    /// <summary>Over the cells that have a value.</summary>
    public double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < Cells.Length; i++)
        {
            if (double.IsNaN(values[Cells[i]]))
                continue;
            sum += Shares[i] * values[Cells[i]];
            total += Shares[i];
        }
        return sum / total;
    }

    /// <summary>What the estimates that may move are multiplied by to meet the target.</summary>
    public double Ratio(double target, ReadOnlySpan<double> estimate)
    {
        double exactPart = 0;
        for (int i = 0; i < Cells.Length; i++)
        {
            if (IsExact[i])
                exactPart += Shares[i] * estimate[Cells[i]];
        }
        return (target - exactPart) / (Mean(estimate) - exactPart);
    }

    public void Meet(double target, Span<double> estimate)
    {
        if (!CanMove)
            return;
        if (Spread is null)
        {
            double ratio = Ratio(target, estimate);
            for (int i = 0; i < Cells.Length; i++)
                estimate[Cells[i]] *= IsExact[i] ? 1 : ratio;
            return;
        }
        double gap = target - Mean(estimate);
        for (int i = 0; i < Cells.Length; i++)
            estimate[Cells[i]] += Spread[i] * gap;
    }

    /// <summary>
    /// The same in a replicate. Its mean may lie near 0, where a ratio is wild. The gap is then shared out as the real
    /// ratio shared it.
    /// </summary>
    public void MeetInReplicate(double target, Span<double> estimate)
    {
        if (!CanMove || Spread is not null || ResemblesReal(estimate, out double realPart))
        {
            Meet(target, estimate);
            return;
        }
        double gap = target - Mean(estimate);
        for (int i = 0; i < Cells.Length; i++)
            estimate[Cells[i]] += Multiplied[i] / realPart * gap;
    }

    /// <summary>Each member's pull, scaled so that the weighted mean moves by 1.</summary>
    private double[] SpreadOver(SetCell[] members, BenchmarkMethod method)
    {
        double Pull(SetCell row, int i)
        {
            if (IsExact[i])
                return 0;
            return method == BenchmarkMethod.MseWeighted ? Shares[i] * row.Set.Mse[row.Cell] : 1;
        }
        double[] pulls = [.. members.Select(Pull)];
        double total = pulls.Zip(Shares, (pull, share) => share * pull).Sum();
        return total > 0
            ? Array.ConvertAll(pulls, pull => pull / total)
            : throw new SaeException(
                ErrorId.InvalidArgument,
                $"The MSEs of {Wording.Quote(Name)} are unknown or all 0, so they cannot share out the gap. "
                    + "Use -Method Ratio or Difference."
            );
    }

    /// <param name="realPart">What the cells that may move added to the real mean.</param>
    private bool ResemblesReal(ReadOnlySpan<double> estimate, out double realPart)
    {
        realPart = 0;
        double part = 0;
        double absolutePart = 0;
        for (int i = 0; i < Cells.Length; i++)
        {
            double term = IsExact[i] ? 0 : Shares[i] * estimate[Cells[i]];
            realPart += Shares[i] * Multiplied[i];
            part += term;
            absolutePart += Math.Abs(term);
        }
        double cancelled = (absolutePart - Math.Abs(part)) / 2;
        return part / realPart is > 1 / MeanFactor and < MeanFactor && cancelled <= CancelledShare * Math.Abs(part);
    }
}
