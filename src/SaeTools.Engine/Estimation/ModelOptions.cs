using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Estimation;

public enum UncertaintyKind
{
    Variance,
    StandardError,
    MarginOfError,
    Cv,
    CvPercent,
    LowerLimit,
}

/// <summary>How the sampling error is given, with one column for each indicator.</summary>
/// <param name="UpperColumns">With lower limits, the upper ones.</param>
public sealed record Uncertainty(
    UncertaintyKind Kind,
    IReadOnlyList<string> Columns,
    IReadOnlyList<string>? UpperColumns = null
);

/// <summary>What every estimator's rows are made with.</summary>
public sealed record RowOptions
{
    public IReadOnlyList<string> Keep { get; init; } = [];

    public double ConfidenceLevel { get; init; } = 0.95;

    /// <summary>The largest CV that is Reliable, and the largest that is Caution.</summary>
    public IReadOnlyList<double> CvLimits { get; init; } = [0.165, 0.333];
}

/// <summary>What the area-level models share.</summary>
public sealed record ModelOptions
{
    public KeyColumns? Area { get; init; }

    /// <summary>The column of periods, if a row is an area and a period.</summary>
    public string? Period { get; init; }

    /// <summary>The columns of cells, if a row is an area and a cell.</summary>
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>Null to look for a column named after the response.</summary>
    public Uncertainty? Uncertainty { get; init; }

    public double MarginLevel { get; init; } = 0.90;

    public double LimitLevel { get; init; } = 0.95;

    /// <summary>Null for only in a Census margin column, where 0 marks a controlled figure.</summary>
    public bool? ZeroVarianceIsExact { get; init; }

    public FitMethod Method { get; init; }

    public TransformKind Transform { get; init; }

    /// <summary>Columns of effective sample sizes, one for each indicator, for shares.</summary>
    public IReadOnlyList<string>? SampleSize { get; init; }

    /// <summary>Null for the one that the other options imply.</summary>
    public Family? Family { get; init; }

    /// <summary>The column of a count's population at risk, or of its expected value.</summary>
    public string? Exposure { get; init; }

    /// <summary>The column of the number out of which a count is.</summary>
    public string? Trials { get; init; }

    /// <summary>The unit of shares and rates: 100 for percentages.</summary>
    public double Per { get; init; } = 1;

    /// <summary>For the rows that have no value.</summary>
    public BoundOption? AtLeast { get; init; }

    /// <inheritdoc cref="AtLeast"/>
    public BoundOption? AtMost { get; init; }

    /// <summary>The column of the areas' populations.</summary>
    public string? Size { get; init; }

    /// <summary>Whether one penalised model is to hold every covariate, and to choose its own family.</summary>
    public bool Automatic { get; init; }

    /// <summary>The terms whose coefficients that model does not shrink.</summary>
    public IReadOnlyList<string> Include { get; init; } = [];

    public bool HasBounds => AtLeast is not null || AtMost is not null;

    /// <summary>The family, whether it was named or not.</summary>
    public Family Distribution =>
        this switch
        {
            { Family: { } named } => named,
            { Exposure: not null } => Models.Family.Poisson,
            { Trials: not null } or { Transform: TransformKind.Logit, SampleSize: not null } => Models.Family.Binomial,
            _ => Models.Family.Normal,
        };

    /// <summary>The family's link or, for a normal one, the transformation; in the unit of <see cref="Per"/>.</summary>
    internal Transform ModelScale =>
        Estimation.Transform.Of(FamilyArguments.Link(Distribution) ?? Transform).OutOf(Per);

    /// <summary>Whether a few areas may lie far from the rest.</summary>
    public bool Robust { get; init; }

    /// <summary>Null but for a local polynomial.</summary>
    public LocalOptions? Local { get; init; }

    public RowOptions Rows { get; init; } = new();

    internal SavedSearch? Saved { get; init; }
}
