using SaeTools.Engine.Models;
using SaeTools.Engine.Selection;

namespace SaeTools.Engine.Estimation;

/// <summary>What a set of estimates came from. Sets that share one are one fit.</summary>
public abstract class EstimateOrigin
{
    /// <summary>The indicators' names.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>For each indicator, a formula that refits it.</summary>
    public abstract IReadOnlyList<string> Formulas { get; }

    public abstract FitSummary Summary { get; }

    /// <summary>The number of areas with a direct estimate that was used.</summary>
    public abstract int Observed { get; }

    /// <summary>The ranking, after a selection.</summary>
    public IReadOnlyList<CandidateScore> Candidates { get; internal set; } = [];
}

/// <summary>An area-level model with the data that it was fitted to.</summary>
internal sealed class ModelRun(IFittedModel fit, IReadOnlyList<Indicator> indicators) : EstimateOrigin
{
    public IFittedModel Fit => fit;

    public IReadOnlyList<Indicator> Indicators => indicators;

    public override IReadOnlyList<string> Names { get; } = [.. indicators.Select(indicator => indicator.Response.Name)];

    public override IReadOnlyList<string> Formulas { get; } = [.. indicators.Select(indicator => indicator.Design.Formula.ToString())];

    public override FitSummary Summary => fit.Summary;

    public override int Observed => Enumerable.Range(0, fit.Prediction.Areas).Count(d => indicators[0].Observations.IsObserved[d] || indicators[^1].Observations.IsObserved[d]);
}
