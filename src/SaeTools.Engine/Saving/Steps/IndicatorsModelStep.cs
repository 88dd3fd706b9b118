using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Saving;

/// <summary>The fit of an area-level model of several indicators.</summary>
public sealed record IndicatorsModelStep(
    Table Input,
    IReadOnlyList<Formula> Formulas,
    SamplingCorrelation Correlation,
    ModelOptions Options
) : Step
{
    public override SetCell[] Run(SetCell[] rows, RunContext context) =>
        [.. MultivariateEstimator.Estimate(Input, Formulas, Correlation, Options, context).Rows];

    internal override SetCell[] Restore(SetCell[] rows, Optimum? optimum, RunContext context) =>
        (this with { Options = Options with { Saved = new SavedSearch(optimum) } }).Run(rows, context);
}
