namespace SaeTools.Engine.Geometry;

/// <summary>One entry of a neighbour list, between two areas by their indices.</summary>
public readonly record struct NeighborPair(int Area, int Neighbor, double Weight = 1);

/// <summary>
/// Which areas are neighbours. If a is a neighbour of b, then b is one of a, though the two weights may differ. Weights
/// are positive and not scaled, no area is its own neighbour, and an island has no neighbours.
/// </summary>
public sealed class NeighborGraph
{
    private readonly int[] _starts;
    private readonly int[] _neighbors;
    private readonly double[] _weights;

    /// <param name="pairs">A pair that is given one way only holds both ways, with the same weight.</param>
    public NeighborGraph(int areaCount, IEnumerable<NeighborPair> pairs)
    {
        Dictionary<(int Area, int Neighbor), double> weights = [];
        foreach (NeighborPair pair in pairs.Where(pair => pair.Area != pair.Neighbor))
        {
            weights[(pair.Area, pair.Neighbor)] = pair.Weight;
            weights.TryAdd((pair.Neighbor, pair.Area), pair.Weight);
        }
        (int Area, int Neighbor)[] links = [.. weights.Keys];
        _weights = [.. weights.Values];
        Array.Sort(links, _weights);
        _neighbors = [.. links.Select(link => link.Neighbor)];

        _starts = new int[areaCount + 1];
        foreach ((int area, _) in links)
            _starts[area + 1]++;
        for (int area = 0; area < areaCount; area++)
            _starts[area + 1] += _starts[area];
    }

    public int AreaCount => _starts.Length - 1;

    /// <summary>Each pair of neighbours counts twice.</summary>
    public int LinkCount => _neighbors.Length;

    /// <summary>In rising order.</summary>
    public ReadOnlySpan<int> Neighbors(int area) => _neighbors.AsSpan(_starts[area].._starts[area + 1]);

    /// <summary>For each area, the first one that a chain of neighbours links it to.</summary>
    internal int[] Groups()
    {
        int[] groups = [.. Enumerable.Repeat(-1, AreaCount)];
        for (int first = 0; first < AreaCount; first++)
        {
            var waiting = new Stack<int>([first]);
            while (waiting.TryPop(out int area))
            {
                if (groups[area] >= 0)
                    continue;
                groups[area] = first;
                foreach (int neighbor in Neighbors(area))
                    waiting.Push(neighbor);
            }
        }
        return groups;
    }

    /// <summary>The weight that the area gives to each of its <see cref="Neighbors"/>.</summary>
    public ReadOnlySpan<double> Weights(int area) => _weights.AsSpan(_starts[area].._starts[area + 1]);
}
