using static SaeTools.Engine.Estimation.ModelFeature;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Which models exist. Errors, the checks' advice and the table in docs/choosing.md all come from this list.
/// </summary>
internal static class ModelRules
{
    private const string UseScale = "Use -Transform Arcsin with -SampleSize for a share, or Log for an amount.";
    private const string UseFactor = "Leave it out, or use factor() for a level in each group.";
    private const string UsePowers = "It takes linear terms: write a curve as x + I(x^2).";
    private const string UseName = "Every covariate of a local polynomial is already a curve: write its name alone.";

    /// <summary>The first that a spec breaks is its error.</summary>
    public static readonly IReadOnlyList<Conflict> Conflicts =
    [
        new(Automatic, [Spline, Monotone], "It fits its own curves, so write the covariate's name alone."),
        new(Automatic, [Robust, CorrelatedErrors, NoLikelihood], "Name the model in Invoke-FayHerriot for that."),
        new(
            Robust,
            [SharedEffects],
            "It takes independent areas, so leave out one or the other. A group can be a term, as in factor(region)."
        ),
        new(Robust, [Families], UseScale),
        new(Robust, [Bounds], "Leave out one or the other."),
        new(Robust, [Spline, Monotone], UsePowers),
        new(Robust, [Local, SeveralIndicators], "Use Invoke-FayHerriot."),
        new(Local, [Spline, Monotone], UseName),
        new(Local, [Groups, SharedEffects], UseFactor),
        new(SeveralIndicators, [Spline, Monotone], $"{UsePowers} Or fit each indicator with Invoke-FayHerriot."),
        new(SeveralIndicators, [Groups, SharedEffects], UseFactor),
        new(Families, [Local, SeveralIndicators], $"Fit it with Invoke-FayHerriot. {UseScale}"),
        new(Families, [CorrelatedErrors], UseScale),
        new(Candidates, [Families, Bounds, Cells], "Add that, or name the model in Invoke-FayHerriot."),
        new(Bounds, [CorrelatedErrors], "Leave out one or the other."),
        new(WorkingData, [NoLikelihood], "Use -Method REML or ML."),
        new(WorkingData, [Monotone], "Use s() for the curve, or a linear term."),
        new(SharedEffects, [NoLikelihood], "Use -Method REML or ML."),
        new(SharedEffects, [Monotone], "Use s() for the curve, or a linear term."),
        new(
            Spline,
            [NoLikelihood],
            "Use -Method REML or ML, or replace s(); a search does with -Shape Linear, Monotone."
        ),
        new(Spline, [Monotone], "Use s() for every curve, or mono() for every curve."),
    ];

    public static bool Allows(ModelSpec spec) => !Broken(spec).Any();

    public static void Require(ModelSpec spec)
    {
        if (Broken(spec).FirstOrDefault() is not (Conflict conflict, ModelFeature other))
            return;
        string reason = $"cannot be combined with {conflict.Feature.Name}. {conflict.Mend}";
        if (other.IsTerm is { } isTerm)
            throw new SaeException(ErrorId.InvalidFormula, $"The term {spec.Terms.First(isTerm).Text} {reason}");
        string subject = char.ToUpperInvariant(other.Name[0]) + other.Name[1..];
        throw new SaeException(ErrorId.InvalidArgument, $"{subject} {reason}");
    }

    private static IEnumerable<(Conflict Conflict, ModelFeature Other)> Broken(ModelSpec spec) =>
        from conflict in Conflicts
        where conflict.Feature.IsIn(spec)
        from other in conflict.Excluded
        where other.IsIn(spec)
        select (conflict, other);

    /// <summary>A model with the feature can have none of the excluded ones.</summary>
    public sealed record Conflict(ModelFeature Feature, IReadOnlyList<ModelFeature> Excluded, string Mend);
}
