using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Automatic;
using SaeTools.Engine.Models.Mixed;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Says that a fit is being loaded. Its errors were stored too, so they are not averaged over the variances again.
/// </summary>
internal sealed record SavedSearch(Optimum? Optimum);

/// <summary>A model with its data: all that a solver needs.</summary>
internal sealed record ModelProblem(ModelSpec Spec, AreaTable Table, IReadOnlyList<Indicator> Indicators)
{
    /// <summary>Null without neighbours and periods.</summary>
    public Dependence? Dependence { get; init; }

    /// <summary>For each pair of indicators, the correlation of their sampling errors in each row.</summary>
    public double[][] SamplingCorrelations { get; init; } = [];

    /// <summary>Whether those were given as such, and not estimated from a survey's records.</summary>
    public bool AreCorrelationsGiven { get; init; }

    /// <summary>The pairs of indicators for which none was given or found, so that it is taken as 0.</summary>
    public IReadOnlyList<(string First, string Second)> UnknownCorrelations { get; init; } = [];

    /// <summary>The covariates of an automatic model, whose design has only its intercept and groups.</summary>
    public AutomaticProblem? Automatic { get; init; }

    /// <summary>Not null where a saved fit is being loaded.</summary>
    public SavedSearch? Saved { get; init; }

    /// <summary>With it, the solver need not search.</summary>
    public Optimum? Known => Saved?.Optimum;

    /// <summary>With it, a rough fit will do.</summary>
    public NearbyFit? Nearby { get; init; }

    public IReadOnlyList<string> Names => [.. Indicators.Select(indicator => indicator.Response.Name)];

    public FitSubject Subject => new(Table, Names, Spec.Method);

    /// <summary>The same model, to be fitted afresh as if some rows had no data.</summary>
    public ModelProblem Without(Func<int, bool> isLeftOut) =>
        this with
        {
            Indicators = [.. Indicators.Select(own => own with { Observations = own.Observations.Without(isLeftOut) })],
            SamplingCorrelations = Array.ConvertAll(SamplingCorrelations, pair =>
                pair.Select((correlation, row) => isLeftOut(row) ? 0 : correlation).ToArray()
            ),
            Saved = null,
        };

    /// <summary>The same model with pooled sampling variances. One indicator is then fitted by REML.</summary>
    /// <param name="observations">One set for each indicator.</param>
    public ModelProblem Pooled(IEnumerable<Observations> observations) =>
        this with
        {
            Spec = Indicators.Count == 1 ? Spec with { Method = FitMethod.REML } : Spec,
            Indicators = [.. Indicators.Zip(observations, (indicator, own) => indicator with { Observations = own })],
            SamplingCorrelations = AreCorrelationsGiven
                ? SamplingCorrelations
                : SamplingCorrelationReader.Pool(SamplingCorrelations, Indicators),
        };
}
