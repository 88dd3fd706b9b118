using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Saving;

/// <summary>The fit of an area-level model of one indicator.</summary>
public sealed record AreaModelStep(
    Table Input,
    Formula Formula,
    ModelOptions Options,
    DependenceOptions? Dependence = null
) : Step
{
    public override SetCell[] Run(SetCell[] rows, RunContext context) =>
        [.. UnivariateEstimator.FayHerriot(Input, Formula, Options, context, Dependence).Rows];

    internal override SetCell[] Restore(SetCell[] rows, Optimum? optimum, RunContext context) =>
        (this with { Options = Options with { Saved = new SavedSearch(optimum) } }).Run(rows, context);

    internal override Step SelfContained(EstimateSet result, RunContext context) =>
        result.RequireModel("Saving").Problem?.Dependence?.Graph is { } graph
            ? this with
            {
                Dependence = Dependence! with { Neighbors = NeighborSource.OfGraph(graph) },
            }
            : this;
}
