using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>An area-level model with the data that it was fitted to.</summary>
internal sealed class ModelRun(IFittedModel fit, IReadOnlyList<Indicator> indicators) : EstimateOrigin
{
    public IFittedModel Fit => fit;

    public IReadOnlyList<Indicator> Indicators => indicators;

    /// <summary>Each cell's direct estimate on the model's scale, 0 where it has none.</summary>
    public double[] Direct => [.. indicators.SelectMany(indicator => indicator.Observations.Direct)];

    public override IReadOnlyList<string> Names { get; } = [.. indicators.Select(indicator => indicator.Response.Name)];

    public override IReadOnlyList<string> Formulas { get; } =
    [.. indicators.Select(indicator => indicator.Design.Formula.ToString())];

    public override FitSummary Summary => fit.Summary;

    public override int Observed =>
        Enumerable
            .Range(0, fit.Prediction.Areas)
            .Count(d => indicators[0].Observations.IsObserved[d] || indicators[^1].Observations.IsObserved[d]);
}
