using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>A model with the data that it was fitted to.</summary>
/// <param name="transform">From the published scale to that of the fit's vectors.</param>
internal class ModelRun(IFittedModel fit, IReadOnlyList<Indicator> indicators, Transform transform) : EstimateOrigin
{
    public IFittedModel Fit => fit;

    /// <summary>For intervals from pooled sampling variances. Null for a model that takes none.</summary>
    public ModelRefit? Refit { get; init; }

    public IReadOnlyList<Indicator> Indicators => indicators;

    public Transform Transform => transform;

    public CellLayout Layout => fit.Prediction.Layout;

    /// <summary>Each cell's direct estimate on the model's scale, 0 where it has none.</summary>
    public double[] Direct => [.. indicators.SelectMany(indicator => indicator.Observations.Direct)];

    public override IReadOnlyList<string> Names { get; } = [.. indicators.Select(indicator => indicator.Response.Name)];

    public override IReadOnlyList<string> Formulas { get; } =
    [.. indicators.Select(indicator => indicator.Design.Formula.ToString())];

    public override FitSummary Summary => fit.Summary;

    public override int Observed =>
        Enumerable
            .Range(0, Layout.Rows)
            .Count(row => indicators.Any(indicator => indicator.Observations.IsObserved[row]));

    /// <summary>Whether the fit used the cell's direct estimate.</summary>
    public bool IsObserved(int cell) => IndicatorOf(cell).Observations.IsObserved[Layout.RowOf(cell)];

    public override bool IsExact(int cell) => IndicatorOf(cell).IsExact(Layout.RowOf(cell));

    /// <summary>1/ψ on the model's scale, 0 where the cell is not observed.</summary>
    public double Precision(int cell) => IndicatorOf(cell).Observations.Precision[Layout.RowOf(cell)];

    public EstimateSource SourceOf(int cell)
    {
        if (!IndicatorOf(cell).Design.CanPredict[Layout.RowOf(cell)])
            return EstimateSource.None;
        if (IsObserved(cell) || IsExact(cell))
            return EstimateSource.Composite;
        return fit.Borrows(cell) ? EstimateSource.Borrowed : EstimateSource.Synthetic;
    }

    private Indicator IndicatorOf(int cell) => indicators[Layout.IndicatorOf(cell)];
}
