using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Units;

/// <summary>The weights and clusters of the survey records that a model uses.</summary>
internal sealed class UnitDesign
{
    /// <param name="rows">The used records.</param>
    /// <param name="areaOf">Each one's area.</param>
    public UnitDesign(AreaTable records, int[] rows, int[] areaOf, NestedErrorOptions options, RunContext context)
    {
        double[] Read(string column)
        {
            double[] weights = records.Numbers(column, context);
            int bad = Array.FindIndex(rows, row => !(weights[row] > 0));
            const string Complaint = "is no weight. Give each record one above 0, or filter it out with Where-Object";
            return bad < 0
                ? Array.ConvertAll(rows, row => weights[row])
                : throw records.Invalid(column, rows[bad], Complaint);
        }
        Weights = options.Weight is null ? [.. rows.Select(_ => 1.0)] : Read(options.Weight);
        string? sizes = options.CensusWeight;
        bool hasSizes = sizes is not null && records.Table.Find(sizes) is not null;
        if (options.Weight is not null && hasSizes && !ColumnNames.Same(sizes!, options.Weight))
        {
            Weights = [.. Weights.Zip(Read(sizes!), (weight, size) => weight * size)];
            context.Note($"A record's weight is {Wording.Quote(options.Weight)} times {Wording.Quote(sizes)}.");
        }

        int[] Number(params string?[] columns) =>
            new LevelNumbering([.. columns.OfType<string>()]).Require(records, rows);
        Strata = Number(options.Stratum);
        SamplingUnits = options.Cluster is null
            ? [.. Enumerable.Range(0, rows.Length)]
            : Renumbered(Number(options.Stratum, options.Cluster));
        int[] clusters = Renumbered(areaOf.Zip(SamplingUnits));
        WarnOfSplitClusters(clusters, options.Cluster, records, rows, context);

        // A cluster of one record has no effect that its record's own error would not be.
        Clusters = clusters.Max() + 1 < rows.Length ? clusters : null;
    }

    /// <summary>Each used record's. With -Weight, it counts the members that -CensusWeight does.</summary>
    public double[] Weights { get; }

    public int[] Strata { get; }

    /// <summary>Each used record's cluster as the design has it, or without -Cluster its own number.</summary>
    public int[] SamplingUnits { get; }

    /// <summary>The same as the model has it, within one area; null if no two records share one.</summary>
    public int[]? Clusters { get; }

    /// <summary>The standard error of a weighted mean over the records, between sampling units.</summary>
    public (double Mean, double StandardError, int Degrees) Mean(Func<int, double> valueOf)
    {
        double[] values = [.. Enumerable.Range(0, Weights.Length).Select(valueOf)];
        double total = Weights.Sum();
        double mean = values.Zip(Weights, (value, weight) => value * weight).Sum() / total;
        double[] parts = new double[SamplingUnits.Max() + 1];
        for (int record = 0; record < values.Length; record++)
            parts[SamplingUnits[record]] += Weights[record] * (values[record] - mean) / total;
        int degrees = Math.Max(1, parts.Length - 1);
        return (mean, Math.Sqrt(parts.Sum(part => part * part) * parts.Length / degrees), degrees);
    }

    /// <summary>From 0, in order of first appearance.</summary>
    public static int[] Renumbered<T>(IEnumerable<T> keys)
        where T : notnull
    {
        Dictionary<T, int> numbers = [];
        return [.. keys.Select(key => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key])];
    }

    private void WarnOfSplitClusters(int[] clusters, string? column, AreaTable records, int[] rows, RunContext context)
    {
        // Both are numbered in order of appearance, so they agree until a cluster reaches a second area.
        int first = clusters.AsSpan().CommonPrefixLength(SamplingUnits);
        if (first == clusters.Length)
            return;
        string? label = records.Table.Require(column!).Text(rows[first]);
        context.Warn(
            $"Cluster {Wording.Quote(label)} lies in more than one area, the second at {records.Place(rows[first])}. "
                + "The model takes each area's part of a cluster as a cluster of its own. "
                + "If the clusters are numbered within strata, name those with -Stratum."
        );
    }
}
