using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>What a stratum with a single sampling unit adds to a variance.</summary>
public enum LonelyCluster
{
    /// <summary>Its squared distance from the mean of all units.</summary>
    Adjust,

    /// <summary>Nothing.</summary>
    Certainty,
}

/// <summary>The columns that describe a survey's design. Each may be absent.</summary>
public sealed record SurveyDesign(
    KeyColumns? Area = null,
    string? Weight = null,
    string? Stratum = null,
    string? Cluster = null
)
{
    /// <summary>Each stratum's count of first-stage units, or its sampling fraction.</summary>
    public string? Fpc { get; init; }

    /// <summary>Null if it was not chosen, which acts as Adjust.</summary>
    public LonelyCluster? LonelyCluster { get; init; }

    public string? Subpopulation { get; init; }

    /// <summary>Whether all records make one area.</summary>
    public bool IsOverall { get; init; }

    public ReplicateDesign? Replicates { get; init; }

    /// <summary>True if the variance is Σw(w−1)…, and not taken between sampling units or replicates.</summary>
    internal bool HasOnlyWeights => Weight is not null && !HasUnits && Replicates is null;

    /// <summary>With no design, each area is a simple random sample of its own.</summary>
    internal bool AreasAreStrata => Weight is null && Stratum is null && Cluster is null;

    /// <summary>Whether records may have been drawn in groups, which replicate weights do not show.</summary>
    internal bool MayBeClustered => Cluster is not null || Replicates is not null;

    internal string UnitNoun => Cluster is null ? "record" : "cluster";

    private bool HasUnits => Stratum is not null || Cluster is not null || Fpc is not null;

    internal void RequireConsistent()
    {
        if (Replicates is not null && Weight is null)
            throw Contradiction("-ReplicateWeight needs the full sample's weights too. Name them with -Weight.");
        if (Replicates is not null && (HasUnits || LonelyCluster is not null))
            throw Contradiction(
                "Replicate weights already hold the strata, the clusters and the sampling fractions. "
                    + "Give either -ReplicateWeight, or -Stratum, -Cluster, -Fpc and -LonelyCluster."
            );
        if (LonelyCluster is not null && Stratum is null)
            throw Contradiction("-LonelyCluster is about strata. Name their column with -Stratum, or leave it out.");
        if (Fpc is not null && Stratum is not null && Weight is null)
            throw Contradiction(
                "Strata with their own sampling fractions need weights. Name their column with -Weight; "
                    + "in a stratum sampled at random, a weight is the population over the sample."
            );
    }

    internal static SaeException Contradiction(string message) => new(ErrorId.InvalidArgument, message);
}
