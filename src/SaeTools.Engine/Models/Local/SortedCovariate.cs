namespace SaeTools.Engine.Models.Local;

/// <summary>
/// A covariate's distinct values in order: the targets over all areas, the knots over the observed ones.
/// </summary>
internal sealed class SortedCovariate
{
    public SortedCovariate(double[] x, bool[] observed)
    {
        double[] sorted = [.. x];
        int[] order = [.. Enumerable.Range(0, x.Length)];
        Array.Sort(sorted, order);
        List<double> targets = [];
        List<double> knots = [];
        List<double> counts = [];
        TargetOf = new int[x.Length];
        KnotOf = new int[x.Length];
        Array.Fill(KnotOf, -1);
        foreach (int d in order)
        {
            if (targets.Count == 0 || x[d] != targets[^1])
                targets.Add(x[d]);
            TargetOf[d] = targets.Count - 1;
            if (!observed[d])
                continue;
            if (knots.Count == 0 || x[d] != knots[^1])
            {
                knots.Add(x[d]);
                counts.Add(0);
            }
            KnotOf[d] = knots.Count - 1;
            counts[^1]++;
        }
        Targets = [.. targets];
        Knots = [.. knots];
        Counts = [.. counts];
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
        int low = Array.BinarySearch(Knots, x - halfWidth);
        int high = Array.BinarySearch(Knots, x + halfWidth);
        return (low >= 0 ? low + 1 : ~low, high >= 0 ? high : ~high);
    }

    /// <summary>The <see cref="Window"/> of every target, in one pass.</summary>
    public (int Low, int High)[] Windows(double halfWidth)
    {
        var windows = new (int Low, int High)[Targets.Length];
        int low = 0;
        int high = 0;
        for (int target = 0; target < Targets.Length; target++)
        {
            while (low < Knots.Length && Knots[low] <= Targets[target] - halfWidth)
                low++;
            while (high < Knots.Length && Knots[high] < Targets[target] + halfWidth)
                high++;
            windows[target] = (low, high);
        }
        return windows;
    }

    /// <summary>The distance from x to the knot that is so many from it.</summary>
    public double Reach(double x, int count)
    {
        int above = Window(x, 0).High;
        int below = above - 1;
        double distance = 0;
        for (int taken = 0; taken < count; taken++)
        {
            double down = below >= 0 ? x - Knots[below] : double.PositiveInfinity;
            double up = above < Knots.Length ? Knots[above] - x : double.PositiveInfinity;
            distance = Math.Min(down, up);
            if (down < up)
                below--;
            else
                above++;
        }
        return distance;
    }
}
