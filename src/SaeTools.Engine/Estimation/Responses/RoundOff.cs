namespace SaeTools.Engine.Estimation;

/// <summary>
/// Clusters with equal means give a design variance such as 1e-17. Taken at its word, it is the surest of all.
/// </summary>
internal static class RoundOff
{
    /// <summary>A standard error under a millionth of the usual one comes from arithmetic, not from a sample.</summary>
    private const double ShareOfMedian = 1e-12;

    /// <summary>Sets to 0 each variance that is negligible beside the median positive one.</summary>
    public static void Clear(double[] variances)
    {
        double[] positive = Array.FindAll(variances, variance => variance > 0);
        if (positive.Length == 0 || positive.Min() >= ShareOfMedian * positive.Max())
            return;
        Array.Sort(positive);
        double limit = ShareOfMedian * positive[positive.Length / 2];
        for (int row = 0; row < variances.Length; row++)
        {
            if (variances[row] > 0 && variances[row] < limit)
                variances[row] = 0;
        }
    }
}
