using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Saving;

public sealed record BenchmarkStep(BenchmarkOptions Options) : Step
{
    public override SetCell[] Run(SetCell[] rows, RunContext context)
    {
        Dictionary<EstimateSet, EstimateSet> revised = Benchmarker.Apply(rows, Options, context);
        return Array.ConvertAll(rows, row => row with { Set = revised[row.Set] });
    }
}

public sealed record SumStep(AggregateOptions Options, ReplicateOptions Replicates) : Step
{
    public override SetCell[] Run(SetCell[] rows, RunContext context) =>
        Aggregator.Run(rows, Options, Replicates, context);
}
