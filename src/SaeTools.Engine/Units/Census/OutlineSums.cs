using System.Runtime.InteropServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Units;

/// <summary>The sums of a <see cref="CensusOutline"/>. They grow with rows, levels and clusters, not units.</summary>
internal sealed class OutlineSums(int columns) : ICensusSink
{
    private readonly List<double> _weights = [];
    private readonly List<double[]> _design = [];
    private readonly Dictionary<(int Row, int Group, int Level), double> _levels = [];
    private readonly Dictionary<(int Row, string Label), double> _clusters = [];

    public double[] Weights => [.. _weights];

    public RaggedRows Means => RaggedRows.From(_design.Select((sums, row) => sums.Select(sum => ShareOf(sum, row))));

    public void AddRow(string area)
    {
        _weights.Add(0);
        _design.Add(new double[columns]);
    }

    public void Add(int row, in CensusUnit unit)
    {
        _weights[row] += unit.Weight;
        Kernels.AddScaled(_design[row], unit.Weight, unit.Design, _design[row]);
        for (int group = 0; group < unit.Levels.Length; group++)
            CollectionsMarshal.GetValueRefOrAddDefault(_levels, (row, group, unit.Levels[group]), out _) += unit.Weight;
        if (unit.Cluster is { } label)
            CollectionsMarshal.GetValueRefOrAddDefault(_clusters, (row, label), out _) += unit.Weight;
    }

    public double[] ClusterShares()
    {
        double[] squares = new double[_clusters.Count > 0 ? _weights.Count : 0];
        foreach (((int row, _), double weight) in _clusters)
            squares[row] += Math.Pow(ShareOf(weight, row), 2);
        return squares;
    }

    /// <param name="counts">Each group's number of levels.</param>
    public LevelShares Levels(int[] counts)
    {
        (int Row, int Group, int Level)[] keys = [.. _levels.Keys.Order()];
        ILookup<int, double> shares = keys.ToLookup(key => key.Row, key => ShareOf(_levels[key], key.Row));
        return new LevelShares(
            counts,
            RaggedRows.From(_weights.Select((_, row) => shares[row])),
            Array.ConvertAll(keys, key => key.Group),
            Array.ConvertAll(keys, key => key.Level)
        );
    }

    private double ShareOf(double sum, int row) => _weights[row] > 0 ? sum / _weights[row] : 0;
}
