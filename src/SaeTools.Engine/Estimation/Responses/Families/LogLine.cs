namespace SaeTools.Engine.Estimation;

/// <summary>A weighted straight line in the logarithm of a size, on which sampling errors are smoothed.</summary>
internal static class LogLine
{
    /// <summary>Log sizes with a smaller variance are all the same, but for rounding.</summary>
    private const double LeastSpread = 1e-12;

    /// <param name="weights">0 for a row that is only predicted.</param>
    /// <param name="sizes">Without them the line is flat. A row without a positive one is at their centre.</param>
    /// <returns>The line's value in every row.</returns>
    public static double[] Fit(double[] values, double[] weights, double[]? sizes)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length).Where(row => weights[row] > 0)];
        double level = Mean(rows, row => values[row]);
        int[] sized = [.. rows.Where(row => sizes?[row] > 0)];
        if (sizes is null || sized.Length == 0)
            return Array.ConvertAll(values, _ => level);

        double centre = Mean(sized, row => Math.Log(sizes[row]));
        double[] x = Array.ConvertAll(sizes, size => size > 0 ? Math.Log(size) - centre : 0);
        double spread = Mean(rows, row => x[row] * x[row]);
        double slope = spread > LeastSpread ? Mean(rows, row => x[row] * values[row]) / spread : 0;
        return Array.ConvertAll(x, distance => level + slope * distance);

        double Mean(int[] chosen, Func<int, double> of) =>
            chosen.Sum(row => weights[row] * of(row)) / chosen.Sum(row => weights[row]);
    }
}
