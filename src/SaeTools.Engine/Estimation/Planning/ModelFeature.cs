using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

/// <summary>Something that a user can ask of a model, and that some other request rules out.</summary>
/// <param name="Name">As messages and the manual have it.</param>
internal sealed record ModelFeature(string Name, Func<ModelSpec, bool> IsIn)
{
    public static readonly ModelFeature Spline = OfTerms("s()", term => term.Shape == Shape.Spline);

    public static readonly ModelFeature Monotone = OfTerms("mono()", term => term.Shape == Shape.Monotone);

    public static readonly ModelFeature Groups = OfTerms("(1 | group)", term => term.IsGroup);

    public static readonly ModelFeature SharedEffects = new("-Neighbor, -Period, -By or (1 | group)", spec =>
        spec.SharesEffects
    );

    public static readonly ModelFeature Families = new("a binomial, Poisson or gamma model", spec =>
        spec.Family != Family.Normal
    );

    public static readonly ModelFeature Bounds = new("-AtLeast or -AtMost", spec => spec.HasBounds);

    public static readonly ModelFeature Cells = new("-By", spec => spec.HasCells);

    public static readonly ModelFeature CorrelatedErrors = new("-SamplingAutocorrelation", spec =>
        spec.HasCorrelatedErrors
    );

    /// <summary>The plain binomial model is not among them: it has its own method, and says so.</summary>
    public static readonly ModelFeature WorkingData = new("-Family, -AtLeast or -AtMost", spec => spec.HasWorkingData);

    public static readonly ModelFeature Automatic = new("-Automatic", spec => spec.Automatic);

    public static readonly ModelFeature Robust = new("-Robust", spec => spec.Robust);

    public static readonly ModelFeature NoLikelihood = new("-Method Moment or AdjustedREML", spec =>
        spec.Method is FitMethod.Moment or FitMethod.AdjustedREML
    );

    public static readonly ModelFeature Local = new("Invoke-LocalPolynomialFH", spec => spec.Local is not null);

    public static readonly ModelFeature SeveralIndicators = new("several indicators", spec => spec.Indicators > 1);

    public static readonly ModelFeature Candidates = new("Select-SaeModel without -Automatic", spec =>
        spec.IsCandidate
    );

    /// <summary>Which terms of a formula ask for it; null if a parameter does.</summary>
    public Func<Term, bool>? IsTerm { get; private init; }

    private static ModelFeature OfTerms(string name, Func<Term, bool> isTerm) =>
        new(name, spec => spec.Terms.Any(isTerm)) { IsTerm = isTerm };
}
