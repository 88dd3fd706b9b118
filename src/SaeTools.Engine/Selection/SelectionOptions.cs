using SaeTools.Engine.Estimation;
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
    /// <summary>Null for xGAIC, or for AIC where neighbours, periods or groups rule that out.</summary>
    public Criterion? Criterion { get; init; }

    public DependenceOptions Dependence { get; init; } = new();

    /// <summary>AIC or BIC, which picks the covariates; null keeps them all.</summary>
    public Criterion? Screen { get; init; } = Selection.Criterion.Bic;

    public IReadOnlyList<Shape> Shapes { get; init; } = [Shape.Linear, Shape.Monotone, Shape.Spline];

    public IReadOnlyList<string> Include { get; init; } = [];

    public double PenaltyWeight { get; init; } = 1;

    public ReplicateOptions Replicates { get; init; } = new(200);
}
