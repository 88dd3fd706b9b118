using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Saving;

/// <summary>The figures of a set that a model or replicates gave, with a value for each cell.</summary>
internal sealed record StoredSet(
    double[] Estimate,
    double[] Mse,
    string?[] MseMethod,
    double[] Synthetic,
    double[] Shrinkage
)
{
    public double[] CrossMse { get; init; } = [];

    public double[]? ExpectedSquaredError { get; init; }

    public StoredIntervals? Intervals { get; init; }

    public static StoredSet Of(EstimateSet set) =>
        new(set.Estimate, set.Mse, set.MseMethod, set.Synthetic, set.Shrinkage)
        {
            CrossMse = set.CrossTerms,
            ExpectedSquaredError = set.ExpectedSquaredError,
            Intervals = set.Scale is { } scale
                ? new StoredIntervals(scale.Centre, scale.Variance, scale.PublishedEstimate, scale.PublishedVariance)
                : null,
        };

    /// <summary>The set that was made again, with these figures in place of its own.</summary>
    public EstimateSet Over(EstimateSet set)
    {
        T[] Cells<T>(T[] stored) => Sized(stored, set.Layout.Cells);
        return set with
        {
            Estimate = Cells(Estimate),
            Mse = Cells(Mse),
            MseMethod = Cells(MseMethod),
            Synthetic = Cells(Synthetic),
            Shrinkage = Cells(Shrinkage),
            CrossTerms = Sized(CrossMse, set.CrossTerms.Length),
            ExpectedSquaredError = ExpectedSquaredError is null ? null : Cells(ExpectedSquaredError),
            Scale = Intervals is null
                ? null
                : (set.Scale ?? throw new InvalidDataException("a model without a scale has intervals on one")) with
                {
                    Centre = Cells(Intervals.Centre),
                    Variance = Cells(Intervals.Variance),
                    PublishedEstimate = Cells(Intervals.FirstEstimate),
                    PublishedVariance = Cells(Intervals.FirstVariance),
                },
        };
    }

    private static T[] Sized<T>(T[] stored, int length) =>
        stored.Length == length
            ? stored
            : throw new InvalidDataException($"{Wording.Count(stored.Length, "figure")} stand for {length} estimates");
}

/// <summary>Intervals on a transformed scale, and the estimates and variances that were first published.</summary>
internal sealed record StoredIntervals(
    double[] Centre,
    double[] Variance,
    double[] FirstEstimate,
    double[] FirstVariance
);
