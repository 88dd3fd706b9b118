using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Each cluster's mean row of [X Z] and mean response, with the records weighted by their precisions.
/// </summary>
internal sealed class ClusterMeans
{
    private readonly ModelRows _records;
    private readonly int[] _clusterOf;

    /// <param name="clusterOf">Each record's; empty without clusters.</param>
    public ClusterMeans(ModelRows records, int[] clusterOf)
    {
        _records = records;
        _clusterOf = clusterOf;
        EntryOf = new int[clusterOf.Length > 0 ? records.Effects.Length : 0];
        List<int> starts = [0];
        List<int> effects = [];
        foreach (IGrouping<int, int> members in Enumerable.Range(0, clusterOf.Length).GroupBy(i => clusterOf[i]))
        {
            foreach (int record in members)
            {
                for (int entry = records.Starts[record]; entry < records.Starts[record + 1]; entry++)
                {
                    int known = effects.IndexOf(records.Effects[entry], starts[^1]);
                    EntryOf[entry] = known >= 0 ? known : effects.Count;
                    if (known < 0)
                        effects.Add(records.Effects[entry]);
                }
            }
            starts.Add(effects.Count);
        }
        Precision = new double[starts.Count - 1];
        Response = new double[Precision.Length];
        double[][] columns = Array.ConvertAll(records.Columns, _ => new double[Precision.Length]);
        Rows = new ModelRows(columns, [.. starts], [.. effects], new double[effects.Count]);
    }

    /// <summary>One for each cluster. Clusters are numbered in order of first appearance.</summary>
    public ModelRows Rows { get; }

    /// <summary>For each entry of the records' Z, the same effect's entry in its cluster's row.</summary>
    public int[] EntryOf { get; }

    /// <summary>n, the sum of the cluster's records' precisions.</summary>
    public double[] Precision { get; }

    public double[] Response { get; }

    [MethodImpl(Kernels.Hot)]
    public void Load(double[] precision, double[] response)
    {
        Array.Clear(Precision);
        for (int record = 0; record < _clusterOf.Length; record++)
            Precision[_clusterOf[record]] += precision[record];

        double[] shares = new double[_clusterOf.Length];
        Array.Clear(Rows.Loadings);
        for (int record = 0; record < shares.Length; record++)
        {
            shares[record] = precision[record] > 0 ? precision[record] / Precision[_clusterOf[record]] : 0;
            for (int entry = _records.Starts[record]; entry < _records.Starts[record + 1]; entry++)
                Rows.Loadings[EntryOf[entry]] += shares[record] * _records.Loadings[entry];
        }
        Average(shares, response, Response);
        for (int j = 0; j < Rows.Columns.Length; j++)
            Average(shares, _records.Columns[j], Rows.Columns[j]);
    }

    [MethodImpl(Kernels.Hot)]
    private void Average(double[] shares, double[] values, double[] means)
    {
        Array.Clear(means);
        for (int record = 0; record < shares.Length; record++)
            means[_clusterOf[record]] += shares[record] * values[record];
    }
}
