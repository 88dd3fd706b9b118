using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

public enum UncertaintyKind
{
    Variance,
    StandardError,
    MarginOfError,
    Cv,
    CvPercent,
}

/// <summary>How the sampling error is given, with one column for each indicator.</summary>
public sealed record Uncertainty(UncertaintyKind Kind, IReadOnlyList<string> Columns);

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
    public string? Area { get; init; }

    /// <summary>Null to look for a column named after the response.</summary>
    public Uncertainty? Uncertainty { get; init; }

    public double MarginLevel { get; init; } = 0.90;

    public bool ZeroVarianceIsExact { get; init; }

    public FitMethod Method { get; init; }

    public TransformKind Transform { get; init; }

    /// <summary>Columns of effective sample sizes, one for each indicator, for the arcsine.</summary>
    public IReadOnlyList<string>? SampleSize { get; init; }

    public RowOptions Rows { get; init; } = new();
}
