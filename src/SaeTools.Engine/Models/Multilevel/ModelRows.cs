using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Rows of the matrix [X Z]. The model's unknowns are X's coefficients, and after them the random effects.
/// </summary>
/// <param name="Columns">X, column by column.</param>
/// <param name="Starts">Where each row's entries of Z begin, and where the last row's end.</param>
/// <param name="Effects">Each entry's unknown.</param>
/// <param name="Loadings">Each entry's value.</param>
internal sealed record ModelRows(double[][] Columns, int[] Starts, int[] Effects, double[] Loadings)
{
    public int Count => Starts.Length - 1;

    public IEnumerable<int[]> EffectsByRow =>
        Enumerable.Range(0, Count).Select(row => Effects[Starts[row]..Starts[row + 1]]);

    /// <summary>[X Z] times the unknowns.</summary>
    [MethodImpl(Kernels.Hot)]
    public double[] Times(double[] unknowns)
    {
        double[] result = new double[Count];
        ColumnKernels.Combine(Columns, unknowns, result);
        for (int row = 0; row < result.Length; row++)
        {
            for (int entry = Starts[row]; entry < Starts[row + 1]; entry++)
                result[row] += Loadings[entry] * unknowns[Effects[entry]];
        }
        return result;
    }

    /// <summary>Adds [X Z]′ times the rows' values to the sums.</summary>
    [MethodImpl(Kernels.Hot)]
    public void AddSums(double[] values, double[] sums)
    {
        for (int j = 0; j < Columns.Length; j++)
            sums[j] += Kernels.Dot(values, Columns[j]);
        for (int row = 0; row < values.Length; row++)
        {
            for (int entry = Starts[row]; entry < Starts[row + 1]; entry++)
                sums[Effects[entry]] += Loadings[entry] * values[row];
        }
    }
}
