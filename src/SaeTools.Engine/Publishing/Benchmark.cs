using SaeTools.Engine.Estimation;
using SaeTools.Engine.Numerics;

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

    /// <summary>Whether any cell that counts in the mean may move.</summary>
    public bool CanMove { get; } = Shares.Where((_, i) => !IsExact[i]).Sum() > 0;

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

/// <summary>One benchmarking step in one set, kept so that the bootstrap can repeat it.</summary>
/// <param name="Groups">Those that lie wholly in the set.</param>
/// <param name="SharedGroups">The names of those that it shares with other sets.</param>
internal sealed record Benchmark(BenchmarkMethod Method, BenchmarkGroup[] Groups, string[] SharedGroups) : IAdjustment
{
    public string Description => $"{Method} in {Wording.Count(Groups.Length + SharedGroups.Length, "group")}";

    public string? Obstacle =>
        SharedGroups.Length == 0
            ? null
            : $"the benchmark of {Wording.FirstFew(SharedGroups)} joined rows of several fits, "
                + "and replicates are drawn from one fit at a time. "
                + "Take this step before the benchmark, or fit all the areas in one model";

    /// <summary>
    /// A target that the user gave is taken as the truth, so in a replicate it is that replicate's truth.
    /// </summary>
    public void Repeat(
        Span<double> estimate,
        ReadOnlySpan<double> direct,
        ReadOnlySpan<double> truth,
        ref NormalStream stream
    )
    {
        foreach (BenchmarkGroup group in Groups)
            group.MeetInReplicate(group.Mean(group.Target is null ? direct : truth), estimate);
    }
}
