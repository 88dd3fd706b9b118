using SaeTools.Engine.Geometry;

namespace SaeTools.Engine.Models.Mixed;

public enum SpatialModel
{
    BYM,
    SAR,
}

/// <summary>The effects that a neighbour graph gives. Each has one variable for each area.</summary>
internal static class SpatialEffects
{
    private const string Name = "Spatial";

    /// <param name="areaOfRow">Each row's node of the graph.</param>
    public static SharedEffect Of(SpatialModel model, NeighborGraph graph, int[] areaOfRow, RunContext context) =>
        model == SpatialModel.SAR ? Autoregressive(graph, areaOfRow) : Intrinsic(graph, areaOfRow, context);

    /// <summary>The areas of each connected part. An island is a part by itself.</summary>
    public static List<int[]> Parts(NeighborGraph graph)
    {
        List<int[]> parts = [];
        bool[] isReached = new bool[graph.AreaCount];
        for (int start = 0; start < graph.AreaCount; start++)
        {
            if (isReached[start])
                continue;
            isReached[start] = true;
            List<int> part = [start];
            for (int next = 0; next < part.Count; next++)
            {
                foreach (int neighbor in graph.Neighbors(part[next]))
                {
                    if (!isReached[neighbor])
                        part.Add(neighbor);
                    isReached[neighbor] = true;
                }
            }
            parts.Add([.. part]);
        }
        return parts;
    }

    /// <summary>SAR: the contrasts are (I − ρW)u, where W's rows sum to 1, and an island's to 0.</summary>
    private static SharedEffect Autoregressive(NeighborGraph graph, int[] areaOfRow)
    {
        var contrasts = new Contrast[graph.AreaCount];
        for (int area = 0; area < contrasts.Length; area++)
        {
            double[] given = graph.Weights(area).ToArray();
            double total = given.Sum();
            contrasts[area] = new Contrast(
                Variables: [area, .. graph.Neighbors(area)],
                Weights: [1, .. new double[given.Length]],
                Slopes: [0, .. Array.ConvertAll(given, weight => -weight / total)]
            );
        }
        var precision = new EffectPrecision(graph.AreaCount, contrasts, []);
        return new SharedEffect(EffectKind.Spatial, Name, precision, areaOfRow, Array.ConvertAll(areaOfRow, _ => 1.0));
    }

    /// <summary>
    /// BYM's smooth effect: the contrasts are the differences of neighbours, so within a part K is the generalised
    /// inverse of its Laplacian, scaled by the loadings. Each part but the largest also has a level of variance 1, as
    /// an island has: the largest part's level is the intercept.
    /// </summary>
    private static SharedEffect Intrinsic(NeighborGraph graph, int[] areaOfRow, RunContext context)
    {
        List<Contrast> contrasts = Differences(graph);
        int[][] parts = [.. Parts(graph).Where(part => part.Length > 1)];
        ZeroSums[] sums = Array.ConvertAll(parts, part => SumToZero(part, [.. part.Select(_ => 1.0)]));
        var precision = new EffectPrecision(graph.AreaCount, contrasts, sums);
        double[] scales = Scales(precision, parts, graph.AreaCount, context);
        double[] loadings = Array.ConvertAll(areaOfRow, area => scales[area]);
        if (parts.Length < 2)
            return new SharedEffect(EffectKind.Spatial, Name, precision, areaOfRow, loadings);

        // A level is one more variable, tied to the part by Σw − n·level = 0, which keeps the precision sparse.
        int[] largest = parts.MaxBy(part => part.Length)!;
        int variables = graph.AreaCount;
        for (int p = 0; p < parts.Length; p++)
        {
            int[] part = parts[p];
            if (part == largest)
                continue;
            int level = variables++;
            contrasts.Add(new Contrast([level], [scales[part[0]]]));
            sums[p] = SumToZero([.. part, level], [.. part.Select(_ => 1.0), -part.Length]);
        }
        var withLevels = new EffectPrecision(variables, contrasts, sums);
        return new SharedEffect(EffectKind.Spatial, Name, withLevels, areaOfRow, loadings);
    }

    private static ZeroSums SumToZero(int[] members, double[] weights) => new(members, [weights], [members[0]]);

    /// <summary>One contrast for each pair of neighbours, and one for each island.</summary>
    private static List<Contrast> Differences(NeighborGraph graph)
    {
        List<Contrast> contrasts = [];
        double[] difference = [1, -1];
        for (int area = 0; area < graph.AreaCount; area++)
        {
            if (graph.Neighbors(area).IsEmpty)
                contrasts.Add(new Contrast([area], [1]));
            foreach (int neighbor in graph.Neighbors(area))
            {
                if (neighbor > area)
                    contrasts.Add(new Contrast([area, neighbor], difference));
            }
        }
        return contrasts;
    }

    /// <summary>Each area's loading, which gives K's diagonal a geometric mean of 1 in each part.</summary>
    private static double[] Scales(EffectPrecision precision, int[][] parts, int areas, RunContext context)
    {
        var prior = new EffectPrior(precision, context.Cancellation);
        if (!prior.TrySet(0))
            throw new InvalidOperationException("The Laplacian of a connected part has no generalised inverse.");
        double[] scales = [.. Enumerable.Repeat(1.0, areas)];
        foreach (int[] part in parts)
        {
            double meanLogVariance = part.Average(area => Math.Log(prior.Covariance[precision.DiagonalSlots[area]]));
            foreach (int area in part)
                scales[area] = Math.Exp(-meanLogVariance / 2);
        }
        return scales;
    }
}
