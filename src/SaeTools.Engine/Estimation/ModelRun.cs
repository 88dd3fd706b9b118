using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>A model with the data that it was fitted to.</summary>
/// <param name="transform">From the published scale to that of the fit's vectors.</param>
internal class ModelRun(IFittedModel fit, IReadOnlyList<Indicator> indicators, Transform transform) : EstimateOrigin
{
    public IFittedModel Fit => fit;

    /// <summary>What the planner fitted; null for a unit-level model.</summary>
    public ModelProblem? Problem { get; private init; }

    public IReadOnlyList<Indicator> Indicators => indicators;

    public Transform Transform => transform;

    public CellLayout Layout => fit.Prediction.Layout;

    /// <summary>Each cell's direct estimate on the model's scale, 0 where it has none.</summary>
    public double[] Direct => [.. indicators.SelectMany(indicator => indicator.Observations.Direct)];

    public override IReadOnlyList<string> Names { get; } = [.. indicators.Select(indicator => indicator.Response.Name)];

    public override IReadOnlyList<string> Formulas { get; } =
    [.. indicators.Select(indicator => indicator.Design.Formula.ToString())];

    public override FitSummary Summary => fit.Summary;

    public override Family? Family => Problem?.Spec.Family;

    public override double Per => Problem?.Spec.Per ?? 1;

    public override int Observed =>
        Enumerable
            .Range(0, Layout.Rows)
            .Count(row => indicators.Any(indicator => indicator.Observations.IsObserved[row]));

    /// <summary>Fits an area-level model, and gives its warnings.</summary>
    public static ModelRun Of(ModelProblem problem, RunContext context)
    {
        IFittedModel fit = ModelPlanner.Fit(problem, context);
        WarnOfExtrapolation(problem, context);
        WarnOfSameSurvey(problem, context);
        fit.Warn(problem.Subject, context);

        // The plain binomial fit's vectors are already on the published scale.
        TransformKind scale = problem.Spec.IsPlainBinomial ? TransformKind.None : problem.Spec.Scale;
        IReadOnlyList<Indicator> seen = fit.WorkingObservations is { } working
            ? [problem.Indicators[0] with { Observations = working }]
            : problem.Indicators;
        return new ModelRun(fit, seen, Transform.Of(scale).OutOf(problem.Spec.Per)) { Problem = problem };
    }

    public ResidualView Residuals(int indicator) => fit.Residuals(indicators[indicator].Observations);

    /// <summary>Whether the fit used the cell's direct estimate.</summary>
    public bool IsObserved(int cell) => IndicatorOf(cell).Observations.IsObserved[Layout.RowOf(cell)];

    public override bool IsExact(int cell) => IndicatorOf(cell).IsExact(Layout.RowOf(cell));

    public override bool Contradicts(int cell, double value) =>
        IndicatorOf(cell).Response.UnusedBounds?.Contradict(Layout.RowOf(cell), value) ?? false;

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

    private static void WarnOfExtrapolation(ModelProblem problem, RunContext context)
    {
        (_, Design design, Observations observations) = problem.Indicators[0];
        IEnumerable<DesignColumn> curves = problem.Spec.Local is null ? design.Curves : design.Columns;
        bool[] outside = CurveRules.Extrapolated(curves, observations);
        context.WarnAreas(
            problem.Table.AreasWhere(row => outside[row]),
            "beyond the observed range of a curved covariate",
            "Their estimates are extrapolated."
        );
    }

    private static void WarnOfSameSurvey(ModelProblem problem, RunContext context)
    {
        foreach ((Response response, Design design, _) in problem.Indicators)
            SameSurvey.Warn(
                response,
                problem.Automatic?.Covariates.All.Select(x => x.Source) ?? design.Columns,
                context
            );
    }

    private Indicator IndicatorOf(int cell) => indicators[Layout.IndicatorOf(cell)];
}
