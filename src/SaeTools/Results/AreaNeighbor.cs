namespace SaeTools;

/// <summary>An area and one of its neighbours.</summary>
public sealed class AreaNeighbor
{
    internal AreaNeighbor(string area, string neighbor)
    {
        Area = area;
        Neighbor = neighbor;
    }

    public string Area { get; }

    public string Neighbor { get; }

    public override string ToString() => $"{Area}: {Neighbor}";
}
