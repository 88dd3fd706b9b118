namespace SaeTools.Engine.Survey;

/// <summary>Survey records as numbers. Areas, strata and clusters are numbered from 0 over the whole survey.</summary>
internal sealed record SurveyBatch
{
    public required int[] Areas { get; init; }

    public required int[] Strata { get; init; }

    /// <summary>Null if each record is its own sampling unit.</summary>
    public required int[]? Clusters { get; init; }

    public required double[] Weights { get; init; }

    /// <summary>A column of weights for each replicate.</summary>
    public required double[][] Replicates { get; init; }

    /// <summary>A column for each value; NaN where the record does not count in its estimates.</summary>
    public required double[][] Values { get; init; }

    /// <summary>Null unless ratios are estimated.</summary>
    public required double[]? Denominators { get; init; }

    /// <summary>Each record's own poverty line, where a column gives them.</summary>
    public double[]? Lines { get; init; }

    public int Count => Areas.Length;

    /// <summary>Whether the record has a weight of 0 in the full sample and in every replicate.</summary>
    public bool IsWeightless(int row) => Weights[row] == 0 && !HasReplicateWeight(row);

    private bool HasReplicateWeight(int row) => Array.Exists(Replicates, weights => weights[row] != 0);
}
