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
    public void Repeat(Span<double> estimate, ReadOnlySpan<double> direct, ReadOnlySpan<double> truth)
    {
        foreach (BenchmarkGroup group in Groups)
            group.Meet(group.Mean(group.Target is null ? direct : truth), estimate);
    }
}
