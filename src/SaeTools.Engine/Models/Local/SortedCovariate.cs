namespace SaeTools.Engine.Models.Local;

/// <summary>A covariate's distinct values in order: the targets over all areas, the knots over the observed ones.</summary>
internal sealed class SortedCovariate
{
    public SortedCovariate(double[] x, bool[] observed)
    {
        double[] sorted = [.. x];
        int[] order = [.. Enumerable.Range(0, x.Length)];
        Array.Sort(sorted, order);
        List<double> targets = [],
            knots = [],
            counts = [];
        (TargetOf, KnotOf) = (new int[x.Length], new int[x.Length]);
        foreach (int d in order)
        {
            if (targets.Count == 0 || x[d] != targets[^1])
                targets.Add(x[d]);
            if (observed[d] && (knots.Count == 0 || x[d] != knots[^1]))
            {
                knots.Add(x[d]);
                counts.Add(0);
            }
            (TargetOf[d], KnotOf[d]) = (targets.Count - 1, observed[d] ? knots.Count - 1 : -1);
            if (observed[d])
                counts[^1]++;
        }
        (Targets, Knots, Counts) = ([.. targets], [.. knots], [.. counts]);
    }

    public double[] Targets { get; }

    public double[] Knots { get; }

    /// <summary>The number of observed areas at each knot.</summary>
    public double[] Counts { get; }

    public int[] TargetOf { get; }

    /// <summary>-1 for an area that is not observed.</summary>
    public int[] KnotOf { get; }

    /// <summary>The knots strictly within the half-width of x.</summary>
    public (int Low, int High) Window(double x, double halfWidth)
    {
        int low = Array.BinarySearch(Knots, x - halfWidth),
            high = Array.BinarySearch(Knots, x + halfWidth);
        return (low >= 0 ? low + 1 : ~low, high >= 0 ? high : ~high);
    }

    /// <summary>The distance from x to the knot that is so many from it.</summary>
    public double Reach(double x, int count)
    {
        int above = Window(x, 0).High,
            below = above - 1;
        double distance = 0;
        for (int taken = 0; taken < count; taken++)
            distance =
                above == Knots.Length || (below >= 0 && x - Knots[below] < Knots[above] - x)
                    ? x - Knots[below--]
                    : Knots[above++] - x;
        return distance;
    }
}
