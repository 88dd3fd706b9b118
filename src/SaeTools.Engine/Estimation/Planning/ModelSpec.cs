using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Local;

namespace SaeTools.Engine.Estimation;

/// <summary>
/// Which area-level model is wanted. <see cref="ModelRules"/> says whether it exists, and <see cref="ModelPlanner"/>
/// how it is fitted.
/// </summary>
internal sealed record ModelSpec
{
    public Family Family { get; init; }

    /// <summary>The scale on which terms and effects add up: a transformation, or the family's link.</summary>
    public TransformKind Scale { get; init; }

    /// <summary>The unit of shares and rates: 100 for percentages.</summary>
    public double Per { get; init; } = 1;

    /// <summary>The terms of every indicator's formula, with the groups.</summary>
    public IReadOnlyList<Term> Terms { get; init; } = [];

    public int Indicators { get; init; } = 1;

    public bool HasNeighbors { get; init; }

    public bool HasPeriods { get; init; }

    /// <summary>Whether a row is an area and a cell of -By.</summary>
    public bool HasCells { get; init; }

    /// <summary>Whether some rows have bounds in place of a value.</summary>
    public bool HasBounds { get; init; }

    /// <summary>Whether an area's sampling errors are correlated over its periods.</summary>
    public bool HasCorrelatedErrors { get; init; }

    /// <summary>Whether the area effects may be a mixture of two normals.</summary>
    public bool Robust { get; init; }

    /// <summary>Null but for a local polynomial.</summary>
    public LocalOptions? Local { get; init; }

    public FitMethod Method { get; init; }

    /// <summary>Whether it is one of several candidates, which a criterion is to rank.</summary>
    public bool IsCandidate { get; init; }

    /// <summary>Whether it is the penalised model that holds every term.</summary>
    public bool Automatic { get; init; }

    public bool HasGroups => Terms.Any(term => term.IsGroup);

    /// <summary>Whether rows share effects, so that areas are not independent.</summary>
    public bool SharesEffects => HasNeighbors || HasPeriods || HasGroups || HasCells;

    /// <summary>Binomial shares of independent areas, whose likelihood can be integrated area by area.</summary>
    public bool IsPlainBinomial =>
        Family == Family.Binomial && Shape == Shape.Linear && !SharesEffects && !HasBounds && !Automatic;

    /// <summary>Whether it is fitted through normal working data that stand in for each row's likelihood.</summary>
    public bool HasWorkingData => (Family != Family.Normal || HasBounds || Automatic) && !IsPlainBinomial;

    /// <summary>That of the most flexible term.</summary>
    public Shape Shape => Terms.Select(term => term.Shape).DefaultIfEmpty().Max();

    public static ModelSpec Of(
        IReadOnlyList<Formula> formulas,
        ModelOptions options,
        DependenceOptions? dependence = null
    ) =>
        new()
        {
            Family = options.Distribution,
            Scale = options.ModelScale.Kind,
            Per = options.Per,
            Terms = [.. formulas.SelectMany(formula => formula.Terms.Concat(formula.Groups))],
            Indicators = formulas.Count,
            HasNeighbors = dependence?.Neighbors is not null,
            HasPeriods = options.Period is not null,
            HasCells = options.By.Count > 0,
            HasBounds = options.HasBounds,
            HasCorrelatedErrors = dependence is { SamplingAutocorrelation: not 0 },
            Automatic = options.Automatic,
            Robust = options.Robust,
            Local = options.Local,
            Method = options.Method,
        };

    public ModelSpec With(Term term) => this with { Terms = [.. Terms, term] };
}
