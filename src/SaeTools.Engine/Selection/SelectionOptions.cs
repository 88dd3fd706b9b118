using SaeTools.Engine.Formulas;
using SaeTools.Engine.Resampling;

namespace SaeTools.Engine.Selection;

public enum Criterion
{
    XGaic,
    CGaic,
    YGaic,
    Aic,
    Bic,
}

public sealed record SelectionOptions
{
    public Criterion Criterion { get; init; }

    /// <summary>AIC or BIC, which picks the covariates; null keeps them all.</summary>
    public Criterion? Screen { get; init; } = Criterion.Bic;

    public IReadOnlyList<Shape> Shapes { get; init; } = [Shape.Linear, Shape.Monotone, Shape.Spline];

    public IReadOnlyList<string> Include { get; init; } = [];

    public double PenaltyWeight { get; init; } = 1;

    public ReplicateOptions Replicates { get; init; } = new(200);
}
