using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;
using SaeTools.Engine.Numerics.Sparse;

namespace SaeTools.Engine.Models.Mixed;

/// <summary>
/// The rows of each area, in order of period, and the layout of a matrix with one square block for each area: the
/// blocks lie one after another, row by row. Without periods every block is one number. With -By, each cell of an area
/// has a block of its own.
/// </summary>
internal sealed class AreaBlocks
{
    /// <summary>The work for an area grows with the cube of its periods.</summary>
    private const int MostPeriods = 500;

    /// <summary>The fit holds about ten such matrices, so this is 4 GB.</summary>
    private const int MostEntries = 50_000_000;

    private readonly int[] _starts;

    /// <param name="steps">Each row's period, counted in steps. An area has each at most once.</param>
    public AreaBlocks(int[] areaOfRow, int[] steps)
    {
        AreaOfRow = areaOfRow;
        Rows =
        [
            .. Enumerable
                .Range(0, areaOfRow.Length)
                .GroupBy(row => areaOfRow[row])
                .Select(rows => rows.OrderBy(row => steps[row]).ToArray()),
        ];
        Longest = Rows.Max(rows => rows.Length);
        if (Longest > MostPeriods)
            throw Limits.Exceeded("An area", MostPeriods, "periods", "Use the latest ones, or longer periods.");
        if (Rows.Sum(rows => (long)rows.Length * rows.Length) > MostEntries)
            throw Limits.Exceeded("The table", MostEntries, "pairs of periods within areas", "Use fewer periods.");

        _starts = new int[Rows.Length + 1];
        for (int block = 0; block < Rows.Length; block++)
            _starts[block + 1] = _starts[block] + Rows[block].Length * Rows[block].Length;

        Dictionary<long, int> indexOfGap = new() { [0] = 0 };
        GapIndex = new int[Entries];
        DiagonalEntry = new int[areaOfRow.Length];
        int entry = 0;
        foreach (int[] rows in Rows)
        {
            foreach (int a in rows)
            {
                foreach (int b in rows)
                {
                    long gap = Math.Abs((long)steps[a] - steps[b]);
                    indexOfGap.TryAdd(gap, indexOfGap.Count);
                    if (a == b)
                        DiagonalEntry[a] = entry;
                    GapIndex[entry++] = indexOfGap[gap];
                }
            }
        }
        Gaps = [.. indexOfGap.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
    }

    public int[] AreaOfRow { get; }

    /// <summary>The rows of each block.</summary>
    public int[][] Rows { get; }

    public int Longest { get; }

    public int Entries => _starts[^1];

    /// <summary>The distinct gaps between two periods of an area, 0 first.</summary>
    public long[] Gaps { get; }

    /// <summary>For each entry of a matrix, the place of its gap among the <see cref="Gaps"/>.</summary>
    public int[] GapIndex { get; }

    /// <summary>For each row, its own entry of a matrix.</summary>
    public int[] DiagonalEntry { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Block<T>(T[] matrix, int block) =>
        matrix.AsSpan(_starts[block], _starts[block + 1] - _starts[block]);

    /// <summary>The gaps between any two of an area's chosen rows, each once.</summary>
    public HashSet<long> GapsAmong(bool[] isChosen)
    {
        HashSet<long> gaps = [];
        for (int block = 0; block < Rows.Length; block++)
        {
            int[] rows = Rows[block];
            ReadOnlySpan<int> gapIndex = Block(GapIndex, block);
            for (int i = 0; i < rows.Length; i++)
            {
                for (int j = 0; j < i; j++)
                {
                    if (isChosen[rows[i]] && isChosen[rows[j]])
                        gaps.Add(Gaps[gapIndex[i * rows.Length + j]]);
                }
            }
        }
        return gaps;
    }

    /// <summary>Gives each entry of a matrix the value for its gap.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Fill(double[] valueOfGap, double[] matrix)
    {
        for (int entry = 0; entry < matrix.Length; entry++)
            matrix[entry] = valueOfGap[GapIndex[entry]];
    }

    /// <summary>result = matrix · vector, which must not be the same memory.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Multiply(double[] matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        if (Longest == 1)
        {
            Kernels.Multiply(matrix, vector, result);
            return;
        }
        Span<double> gathered = stackalloc double[Longest];
        Span<double> product = stackalloc double[Longest];
        for (int block = 0; block < Rows.Length; block++)
        {
            int[] rows = Rows[block];
            for (int i = 0; i < rows.Length; i++)
                gathered[i] = vector[rows[i]];
            // Every such matrix is symmetric, so its rows serve as its columns.
            PanelKernel.Combine(Block(matrix, block), rows.Length, gathered[..rows.Length], product[..rows.Length]);
            for (int i = 0; i < rows.Length; i++)
                result[rows[i]] = product[i];
        }
    }

    /// <summary>Fills each area's rows with standard normal draws of correlation ρ^gap.</summary>
    public void DrawSeries(ref NormalStream stream, double rho, Span<double> series)
    {
        stream.Fill(series);
        for (int block = 0; rho != 0 && block < Rows.Length; block++)
        {
            int[] rows = Rows[block];
            ReadOnlySpan<int> gapIndex = Block(GapIndex, block);
            for (int i = 1; i < rows.Length; i++)
            {
                double carried = Math.Pow(rho, Gaps[gapIndex[i * rows.Length + i - 1]]);
                series[rows[i]] = carried * series[rows[i - 1]] + Math.Sqrt(1 - carried * carried) * series[rows[i]];
            }
        }
    }
}
