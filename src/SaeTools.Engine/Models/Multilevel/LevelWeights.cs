namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// A survey's weights as the pseudo-likelihood takes them: the records' within each cluster, and the clusters' means
/// within each area. Each set is scaled to sum to its effective size (Σw)²/Σw², so that Σw = Σw². A weighted mean then
/// has the variance that the pseudo-likelihood gives it, and the variances' estimating equations stay unbiased.
/// </summary>
internal sealed class LevelWeights
{
    /// <summary>
    /// A set's mean brings its bias into the fit only as far as its effect follows it, and is otherwise pooled with
    /// the others'. For a cluster's records that is about half.
    /// </summary>
    private const double PartOfRecords = 0.5;

    /// <param name="weights">0 for a record that is only predicted.</param>
    /// <param name="clusterOf">Each record's cluster, from 0 and within one area; null without clusters.</param>
    public LevelWeights(double[] weights, int[] areaOf, int[]? clusterOf)
    {
        ClusterOf = clusterOf ?? [];
        WithinAreas = Scaled(Unbiased(weights, areaOf, PartOfRecords), areaOf);
        OfRecords = clusterOf is null ? WithinAreas : Scaled(Unbiased(weights, clusterOf, PartOfRecords), clusterOf);
        int clusters = clusterOf is null ? 0 : clusterOf.Max() + 1;
        double[] counted = Array.ConvertAll(weights, weight => weight > 0 ? 1.0 : 0);
        double[] means = clusterOf is null ? [] : Means(weights, counted, clusterOf, clusters);
        int[] areaOfCluster = new int[clusters];
        for (int record = 0; record < ClusterOf.Length; record++)
            areaOfCluster[ClusterOf[record]] = areaOf[record];
        OfClusters = Scaled(Unbiased(means, areaOfCluster, part: 1), areaOfCluster);
        Combined = clusterOf is null ? OfRecords : [.. OfRecords.Select((own, i) => own * OfClusters[clusterOf[i]])];
    }

    /// <summary>Empty without clusters.</summary>
    public int[] ClusterOf { get; }

    public double[] OfRecords { get; }

    public double[] OfClusters { get; }

    /// <summary>Each record's own, times its cluster's.</summary>
    public double[] Combined { get; }

    /// <summary>The records' weights, scaled as if there were no clusters.</summary>
    public double[] WithinAreas { get; }

    public bool HasClusters => ClusterOf.Length > 0;

    /// <summary>Each set's weighted mean of its members' values; 0 for a set without weight.</summary>
    public static double[] Means(double[] values, double[] weights, int[] setOf, int sets)
    {
        double[] sums = new double[sets];
        double[] sizes = new double[sets];
        for (int i = 0; i < values.Length; i++)
        {
            sums[setOf[i]] += weights[i] * values[i];
            sizes[setOf[i]] += weights[i];
        }
        return [.. sums.Zip(sizes, (sum, size) => size > 0 ? sum / size : 0)];
    }

    /// <summary>
    /// A weighted mean of few values is a ratio, and leans towards those that were likely to be drawn. Tin's correction
    /// of that bias multiplies each weight by 1 + (w − Σw²/Σw)/Σw, which changes nothing where they are equal.
    /// </summary>
    /// <param name="part">Of the correction, that is applied.</param>
    private static double[] Unbiased(double[] weights, int[] setOf, double part)
    {
        (double[] sums, double[] squares) = Sums(weights, setOf);
        double Factor(double weight, int set) => 1 + part * (weight - squares[set] / sums[set]) / sums[set];
        return [.. weights.Zip(setOf, (weight, set) => weight > 0 ? weight * Factor(weight, set) : 0)];
    }

    private static double[] Scaled(double[] weights, int[] setOf)
    {
        (double[] sums, double[] squares) = Sums(weights, setOf);
        return [.. weights.Zip(setOf, (weight, set) => weight > 0 ? weight * sums[set] / squares[set] : 0)];
    }

    private static (double[] Sums, double[] Squares) Sums(double[] weights, int[] setOf)
    {
        double[] sums = new double[setOf.DefaultIfEmpty().Max() + 1];
        double[] squares = new double[sums.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            sums[setOf[i]] += weights[i];
            squares[setOf[i]] += weights[i] * weights[i];
        }
        return (sums, squares);
    }
}
