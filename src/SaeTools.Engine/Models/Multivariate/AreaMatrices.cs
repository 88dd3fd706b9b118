using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// A k×k matrix for each area, held as one column for each entry, so that the algebra runs down the areas in the SIMD
/// kernels. Columns are padded to a multiple of four areas.
/// </summary>
internal sealed class AreaMatrices
{
    private readonly double[,][] _columns;

    private AreaMatrices(SymmetricPacking packing, int areas, bool isSymmetric)
    {
        Order = packing.Order;
        IsSymmetric = isSymmetric;
        Packed = [.. packing.Entries.Select(_ => new double[Padded(areas)])];
        _columns = new double[Order, Order][];
        for (int i = 0; i < Order; i++)
        {
            for (int j = 0; j < Order; j++)
                _columns[i, j] = isSymmetric || i <= j ? Packed[packing[i, j]] : new double[Padded(areas)];
        }
    }

    public int Order { get; }

    /// <summary>Whether entries (i, j) and (j, i) are the same column.</summary>
    public bool IsSymmetric { get; }

    /// <summary>The columns on and above the diagonal, in the order of <see cref="SymmetricPacking"/>.</summary>
    public double[][] Packed { get; }

    public double[] this[int row, int column] => _columns[row, column];

    public static AreaMatrices Symmetric(SymmetricPacking packing, int areas) => new(packing, areas, isSymmetric: true);

    public static AreaMatrices Square(SymmetricPacking packing, int areas) => new(packing, areas, isSymmetric: false);

    public static int Padded(int areas) => (areas + 3) & ~3;

    /// <summary>Variances as cells, one indicator after another. Rounding can leave one of 0 just below it.</summary>
    public void CopyVariances(Span<double> cells)
    {
        var layout = new CellLayout(cells.Length / Order, Order);
        for (int i = 0; i < Order; i++)
        {
            Span<double> part = layout.Part(cells, i);
            double[] variances = this[i, i];
            for (int d = 0; d < part.Length; d++)
                part[d] = Math.Max(0, variances[d]);
        }
    }

    /// <summary>this = left · right in every area. If this is symmetric, so must the product be.</summary>
    public void SetProduct(AreaMatrices left, AreaMatrices right)
    {
        for (int i = 0; i < Order; i++)
        {
            for (int j = IsSymmetric ? i : 0; j < Order; j++)
            {
                double[] result = this[i, j];
                Kernels.Multiply(left[i, 0], right[0, j], result);
                for (int inner = 1; inner < Order; inner++)
                    Kernels.AddProduct(result, left[i, inner], right[inner, j], result);
            }
        }
    }

    /// <summary>
    /// result = this · vector in every area. Both hold one indicator after another, and must not overlap.
    /// </summary>
    public void Apply(ReadOnlySpan<double> vector, Span<double> result)
    {
        var layout = new CellLayout(vector.Length / Order, Order);
        for (int i = 0; i < Order; i++)
        {
            Span<double> sum = layout.Part(result, i);
            Kernels.Multiply(layout.Part(vector, 0), this[i, 0], sum);
            for (int j = 1; j < Order; j++)
                Kernels.AddProduct(sum, this[i, j], layout.Part(vector, j), sum);
        }
    }
}
