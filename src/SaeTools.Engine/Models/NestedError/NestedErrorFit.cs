namespace SaeTools.Engine.Models.NestedError;

/// <summary>A fit to units, applied to the areas. Its vectors are on the published scale.</summary>
internal sealed class NestedErrorFit(NestedErrorModel model, IAreaTargets targets) : IFittedModel
{
    public NestedErrorModel Model => model;

    public IAreaTargets Targets => targets;

    public Prediction Prediction { get; } = targets.Describe(model.Parameters);

    public double[] Mse { get; } = targets.Mse(model.Parameters, model.Precision, new double[targets.Means.Rows]);

    public FitSummary Summary => model.Summary;

    public double[] ExpectedSquaredError(RunContext context) =>
        targets.Mse(model.Parameters, model.Precision, model.ExcessError(targets.Means, context));

    public ISimulator CreateSimulator() => new NestedSimulator(model, targets);
}
