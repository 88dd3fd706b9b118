using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Multilevel;

/// <summary>
/// Where a symmetric matrix over the unknowns keeps its entries: those of each coefficient with every unknown, and
/// those of effects that occur together.
/// </summary>
internal sealed class EquationLayout
{
    /// <summary>For each unknown in turn, its slot with each coefficient.</summary>
    private readonly int[] _withCoefficients;

    /// <param name="together">Sets of effects that occur together.</param>
    public EquationLayout(int coefficients, int unknowns, IEnumerable<int[]> together)
    {
        Coefficients = coefficients;
        int[] dense = [.. Enumerable.Range(0, coefficients)];
        IEnumerable<int[]> borders = Enumerable
            .Range(coefficients, unknowns - coefficients)
            .Select(effect => (int[])[effect, .. dense]);
        Pattern = new SparsePattern(unknowns, together.Concat(borders), []);
        _withCoefficients = [.. Enumerable.Range(0, unknowns).SelectMany(a => dense.Select(b => Pattern.Slot(a, b)))];
    }

    public int Coefficients { get; }

    public int Unknowns => Pattern.Size;

    public SparsePattern Pattern { get; }

    public ReadOnlySpan<int> SlotsWithCoefficients(int unknown) =>
        _withCoefficients.AsSpan(unknown * Coefficients, Coefficients);

    /// <summary>Row by row, the slot of each entry of Z with each earlier one, and then with itself.</summary>
    public int[] PairSlots(ModelRows rows)
    {
        List<int> slots = [];
        for (int row = 0; row < rows.Count; row++)
        {
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
            {
                for (int other = rows.Starts[row]; other <= entry; other++)
                    slots.Add(Pattern.Slot(rows.Effects[entry], rows.Effects[other]));
            }
        }
        return [.. slots];
    }

    /// <summary>Adds [X Z]′·diag(weights)·[X Z] to the matrix.</summary>
    /// <param name="pairs">The rows' <see cref="PairSlots"/>.</param>
    [MethodImpl(Kernels.Hot)]
    public void AddProducts(ModelRows rows, int[] pairs, double[] weights, double[] matrix)
    {
        (double[][] columns, int[] starts, int[] effects, double[] loadings) = rows;
        double[] dense = new double[Coefficients * Coefficients];
        ColumnKernels.Cross(columns, weights, columns, dense, Coefficients);
        for (int j = 0; j < Coefficients; j++)
        {
            for (int k = 0; k <= j; k++)
                matrix[SlotsWithCoefficients(j)[k]] += dense[j * Coefficients + k];
        }

        int pair = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                double weighted = weights[row] * loadings[entry];
                ReadOnlySpan<int> slots = SlotsWithCoefficients(effects[entry]);
                for (int j = 0; j < slots.Length; j++)
                    matrix[slots[j]] += weighted * columns[j][row];
                for (int other = starts[row]; other <= entry; other++)
                    matrix[pairs[pair++]] += weighted * loadings[other];
            }
        }
    }

    /// <summary>For each entry of Z, that effect's element of M·z, with z the entry's row.</summary>
    /// <param name="pairs">The rows' <see cref="PairSlots"/>.</param>
    [MethodImpl(Kernels.Hot)]
    public static double[] EffectProducts(ModelRows rows, int[] pairs, double[] matrix)
    {
        double[] products = new double[rows.Loadings.Length];
        int pair = 0;
        for (int row = 0; row < rows.Count; row++)
        {
            for (int entry = rows.Starts[row]; entry < rows.Starts[row + 1]; entry++)
            {
                for (int other = rows.Starts[row]; other < entry; other++)
                {
                    double value = matrix[pairs[pair++]];
                    products[entry] += value * rows.Loadings[other];
                    products[other] += value * rows.Loadings[entry];
                }
                products[entry] += matrix[pairs[pair++]] * rows.Loadings[entry];
            }
        }
        return products;
    }

    /// <summary>The matrix among every coefficient and these effects, in that order, row by row.</summary>
    public double[] Block(double[] matrix, int[] effects)
    {
        int[] unknowns = [.. Enumerable.Range(0, Coefficients), .. effects];
        int size = unknowns.Length;
        double[] block = new double[size * size];
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<int> known = SlotsWithCoefficients(unknowns[i]);
            for (int j = 0; j <= i; j++)
            {
                int slot = j < Coefficients ? known[j] : Pattern.Slot(unknowns[i], unknowns[j]);
                block[i * size + j] = block[j * size + i] = matrix[slot];
            }
        }
        return block;
    }
}
