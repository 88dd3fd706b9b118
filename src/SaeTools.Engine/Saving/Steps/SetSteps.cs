using SaeTools.Engine.Estimation;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Survey;

namespace SaeTools.Engine.Saving;

/// <summary>A step that takes one whole set, and makes another with the same cells.</summary>
public abstract record SetStep : Step
{
    public sealed override SetCell[] Run(SetCell[] rows, RunContext context) => [.. Revise(rows[0].Set, context).Rows];

    private protected abstract EstimateSet Revise(EstimateSet set, RunContext context);
}

public sealed record BootstrapStep(BootstrapMethod? Method, ReplicateOptions Replicates) : SetStep
{
    /// <summary>A bootstrap changes only figures that are stored.</summary>
    internal override SetCell[] Restore(SetCell[] rows, Optimum? optimum, RunContext context) => [.. rows[0].Set.Rows];

    private protected override EstimateSet Revise(EstimateSet set, RunContext context) =>
        Bootstrap.Run(set, Method, Replicates, context);
}

public sealed record CompositeStep(CompositeMethod Method, double Delta, TransformKind Transform) : SetStep
{
    private protected override EstimateSet Revise(EstimateSet set, RunContext context) =>
        CompositeEstimator.Estimate(set, Method, Delta, Transform, context);
}
