namespace SaeTools.Engine.Numerics;

/// <summary>A few columns L with LL' near a large positive semi-definite matrix, which is never formed.</summary>
internal static class PivotedCholesky
{
    /// <summary>Each column makes the approximation exact in the row where it was furthest off.</summary>
    /// <param name="columnOf">One column of the matrix, in a new array.</param>
    /// <param name="tolerance">It stops when no entry of the diagonal is further off than this.</param>
    public static double[][] Factor(double[] diagonal, Func<int, double[]> columnOf, int mostColumns, double tolerance)
    {
        List<double[]> columns = [];
        double[] missing = [.. diagonal];
        double[] explained = new double[diagonal.Length];
        while (columns.Count < mostColumns && missing.Max() is var largest && largest > tolerance)
        {
            int pivot = Array.IndexOf(missing, largest);
            double[] column = columnOf(pivot);
            ColumnKernels.Combine([.. columns], [.. columns.Select(earlier => earlier[pivot])], explained);
            for (int row = 0; row < column.Length; row++)
            {
                column[row] = (column[row] - explained[row]) / Math.Sqrt(largest);
                missing[row] -= column[row] * column[row];
            }
            columns.Add(column);
        }
        return [.. columns];
    }
}
