using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Models.Multivariate;

/// <summary>
/// The distinct entries of a symmetric matrix as a vector: the diagonal, then (0, 1), (0, 2) … (1, 2) ….
/// </summary>
internal sealed class SymmetricPacking
{
    private readonly int[,] _indexOf;

    public SymmetricPacking(int order)
    {
        Order = order;
        Entries = [.. Enumerable.Range(0, order).Select(i => (i, i)), .. PairsOf(order)];
        _indexOf = new int[order, order];
        for (int l = 0; l < Count; l++)
        {
            (int row, int column) = Entries[l];
            _indexOf[row, column] = l;
            _indexOf[column, row] = l;
        }
    }

    public int Order { get; }

    public (int Row, int Column)[] Entries { get; }

    public int Count => Entries.Length;

    public int this[int row, int column] => _indexOf[row, column];

    /// <summary>The entries above the diagonal.</summary>
    public static IEnumerable<(int First, int Second)> PairsOf(int order) =>
        from first in Enumerable.Range(0, order)
        from second in Enumerable.Range(first + 1, order - first - 1)
        select (first, second);

    /// <summary>How often entry l stands in the matrix.</summary>
    public int Copies(int l) => l < Order ? 1 : 2;

    /// <summary>The length of Eₗ. Entries multiplied by it are coordinates on orthonormal axes.</summary>
    public double Length(int l) => l < Order ? 1 : Math.Sqrt(2);

    public void Unpack(ReadOnlySpan<double> packed, SquareMatrix matrix)
    {
        for (int l = 0; l < Count; l++)
            matrix.SetSymmetric(Entries[l].Row, Entries[l].Column, packed[l]);
    }

    public void Pack(SquareMatrix matrix, Span<double> packed)
    {
        for (int l = 0; l < Count; l++)
            packed[l] = matrix[Entries[l].Row, Entries[l].Column];
    }

    /// <summary>a'Eₗb, where Eₗ is the matrix's derivative by its entry l.</summary>
    public double Form(ReadOnlySpan<double> a, int l, ReadOnlySpan<double> b)
    {
        (int row, int column) = Entries[l];
        return row == column ? a[row] * b[row] : a[row] * b[column] + a[column] * b[row];
    }

    /// <summary>The map X → A·X·A', as a matrix that acts on orthonormal coordinates.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Congruence(SquareMatrix a, SquareMatrix map)
    {
        for (int l = 0; l < Count; l++)
        {
            (int row, int column) = Entries[l];
            for (int m = 0; m < Count; m++)
                map[l, m] = Length(l) * Form(a.Row(row), m, a.Row(column)) / Length(m);
        }
    }
}
