using System.Buffers;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Publishing;

/// <summary>One benchmarking step in one set, kept so that the bootstrap can repeat it.</summary>
/// <param name="Groups">Those that lie wholly in the set, in the order in which they are met.</param>
/// <param name="SharedGroups">The names of those that it shares with other sets.</param>
internal sealed record Benchmark(BenchmarkMethod Method, BenchmarkGroup[] Groups, string[] SharedGroups) : IAdjustment
{
    /// <summary>This set's part of each of the step's own groups.</summary>
    public required ConstraintPart[] Parts { get; init; }

    /// <summary>What earlier steps had made true, and this one has undone.</summary>
    public required IReadOnlyList<Constraint> Broken { get; init; }

    public required bool KeepsEarlier { get; init; }

    public string Description =>
        $"{Method} in {Wording.Count(Parts.Length, "group")}{(KeepsEarlier ? ", keeping the earlier targets" : "")}";

    public string? Obstacle =>
        SharedGroups.Length == 0
            ? null
            : $"the benchmark of {Wording.FirstFew(SharedGroups)} joined rows of several fits, "
                + "and replicates are drawn from one fit at a time. "
                + "Take this step before the benchmark, or fit all the areas in one model";

    private bool HasTargetErrors { get; } = Array.Exists(Groups, group => group.TargetError > 0);

    /// <summary>The cells of the set that any benchmark has taken.</summary>
    public static HashSet<int> CellsIn(EstimateSet set) =>
        [.. set.Adjustments.OfType<Benchmark>().SelectMany(step => step.Parts).SelectMany(part => part.Cells)];

    public void Repeat(
        Span<double> estimate,
        ReadOnlySpan<double> direct,
        ReadOnlySpan<double> truth,
        ref NormalStream stream
    )
    {
        int errorSeed = HasTargetErrors ? (int)(stream.NextUniform() * int.MaxValue) : 0;
        double[] targets = ArrayPool<double>.Shared.Rent(Groups.Length);
        for (int g = 0; g < Groups.Length; g++)
        {
            targets[g] = Groups[g] switch
            {
                { IsKept: true } kept => kept.Mean(estimate),
                { Target: null } byDefault => byDefault.Mean(direct),
                var given => given.Mean(truth) + DrawError(given, errorSeed),
            };
        }
        if (KeepsEarlier)
        {
            Raking.InReplicate(Groups, targets, estimate);
        }
        else
        {
            for (int g = 0; g < Groups.Length; g++)
                Groups[g].MeetInReplicate(targets[g], estimate);
        }
        ArrayPool<double>.Shared.Return(targets);
    }

    /// <summary>
    /// The group's first cell picks its stream, so that groups of one fit which were benchmarked in separate calls have
    /// independent errors too.
    /// </summary>
    private static double DrawError(BenchmarkGroup group, int seed) =>
        group.TargetError > 0 ? group.TargetError * new NormalStream(seed, group.Cells[0]).Next() : 0;
}
