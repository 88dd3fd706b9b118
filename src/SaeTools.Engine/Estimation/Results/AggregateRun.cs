using SaeTools.Engine.Models;

namespace SaeTools.Engine.Estimation;

public enum AggregateStatistic
{
    Mean,
    Total,
}

/// <summary>Σ weight × value, over some of a list of rows.</summary>
internal sealed record WeightedSum(int[] Members, double[] Weights)
{
    public static readonly WeightedSum Empty = new([], []);

    public double Of(ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int i = 0; i < Members.Length; i++)
            sum += Weights[i] * values[Members[i]];
        return sum;
    }
}

/// <summary>Estimates that are weighted sums of other estimates.</summary>
internal sealed class AggregateRun : EstimateOrigin
{
    /// <summary>The rows that were summed.</summary>
    public required SetCell[] Rows { get; init; }

    /// <summary>For each cell, its sum of those rows.</summary>
    public required WeightedSum[] Sums { get; init; }

    /// <summary>The first row of each indicator.</summary>
    public required SetCell[] Indicators { get; init; }

    public required AggregateStatistic Statistic { get; init; }

    /// <summary>The columns of groups and weights, where they were given.</summary>
    public required (string? Group, string? Weight) Columns { get; init; }

    public override IReadOnlyList<string> Names => field ??= [.. Indicators.Select(row => row.Indicator)];

    public override IReadOnlyList<string> Formulas =>
        field ??= [.. Indicators.Select(row => row.Set.Formula(row.Cell))];

    public override IReadOnlyList<EstimateSet> Parts => field ??= [.. Rows.Select(row => row.Set).Distinct()];

    public override FitSummary Summary { get; } = new("Aggregate", 0, false, double.NaN, double.NaN, 0, []);

    public override int Observed => 0;

    public override double Per =>
        Statistic == AggregateStatistic.Total && Columns.Weight is not null ? 1 : Rows[0].Set.Origin.Per;
}
