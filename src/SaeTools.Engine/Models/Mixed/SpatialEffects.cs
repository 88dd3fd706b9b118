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
    /// BYM's smooth effect: the contrasts are the differences of neighbours, and each part sums to 0, so K is the
    /// generalised inverse of the part's Laplacian. The loadings give K's diagonal a geometric mean of 1 in each part.
    /// </summary>
    private static SharedEffect Intrinsic(NeighborGraph graph, int[] areaOfRow, RunContext context)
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
        List<int[]> parts = Parts(graph);
        ZeroSums[] sums =
        [
            .. parts
                .Where(part => part.Length > 1)
                .Select(part => new ZeroSums(part, [Array.ConvertAll(part, _ => 1.0)], Anchors: [part[0]])),
        ];
        var precision = new EffectPrecision(graph.AreaCount, contrasts, sums);

        var prior = new EffectPrior(precision, context.Cancellation);
        if (!prior.TrySet(0))
            throw new InvalidOperationException("The Laplacian of a connected part has no generalised inverse.");
        double[] scales = new double[graph.AreaCount];
        foreach (int[] part in parts)
        {
            double meanLogVariance = part.Average(area => Math.Log(prior.Covariance[precision.DiagonalSlots[area]]));
            foreach (int area in part)
                scales[area] = Math.Exp(-meanLogVariance / 2);
        }
        double[] loadings = Array.ConvertAll(areaOfRow, area => scales[area]);
        return new SharedEffect(EffectKind.Spatial, Name, precision, areaOfRow, loadings);
    }
}
