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
/// <param name="Target">Null for the weighted mean of the direct estimates.</param>
/// <param name="Spread">Each cell's part of a gap of 1; null for a common ratio.</param>
internal sealed record BenchmarkGroup(string Name, int[] Cells, double[] Shares, double? Target, double[]? Spread)
{
    /// <summary>Over the cells that have a value.</summary>
    public double Mean(ReadOnlySpan<double> values)
    {
        double sum = 0,
            total = 0;
        for (int i = 0; i < Cells.Length; i++)
        {
            if (!double.IsNaN(values[Cells[i]]))
                (sum, total) = (sum + Shares[i] * values[Cells[i]], total + Shares[i]);
        }
        return sum / total;
    }

    public void Meet(double target, Span<double> estimate)
    {
        double mean = Mean(estimate);
        for (int i = 0; i < Cells.Length; i++)
            estimate[Cells[i]] = Spread is null
                ? estimate[Cells[i]] * (target / mean)
                : estimate[Cells[i]] + Spread[i] * (target - mean);
    }
}

/// <summary>One benchmarking step, kept so that the bootstrap can repeat it.</summary>
internal sealed record Benchmark(BenchmarkMethod Method, BenchmarkGroup[] Groups) : IAdjustment
{
    public string Description => $"{Method} in {Wording.Count(Groups.Length, "group")}";

    /// <summary>A target that the user gave is taken as the truth, so in a replicate it is that replicate's truth.</summary>
    public void Repeat(Span<double> estimate, ReadOnlySpan<double> direct, ReadOnlySpan<double> truth)
    {
        foreach (BenchmarkGroup group in Groups)
            group.Meet(group.Mean(group.Target is null ? direct : truth), estimate);
    }
}
