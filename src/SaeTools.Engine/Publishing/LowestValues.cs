using System.Runtime.CompilerServices;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// The few lowest values that each row has been offered, which give a quantile in far less memory than all of them.
/// The order of the offers does not matter.
/// </summary>
internal sealed class LowestValues
{
    private readonly int _kept;

    /// <summary>Row by row, each a heap whose first value is its highest.</summary>
    private readonly int[] _heaps;

    public LowestValues(int rows, int kept)
    {
        _kept = kept;
        _heaps = new int[rows * kept];
        Highest = new int[rows];
        Array.Fill(_heaps, int.MaxValue);
        Array.Fill(Highest, int.MaxValue);
    }

    /// <summary>The highest value that each row keeps.</summary>
    public int[] Highest { get; }

    /// <summary>Offers each row sign × its value.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Offer(ReadOnlySpan<int> values, int sign)
    {
        for (int row = 0; row < values.Length; row++)
        {
            if (sign * values[row] < Highest[row])
                Highest[row] = ReplaceHighest(_heaps.AsSpan(row * _kept, _kept), sign * values[row]);
        }
    }

    /// <returns>The new highest.</returns>
    [MethodImpl(Kernels.Hot)]
    private static int ReplaceHighest(Span<int> heap, int value)
    {
        int place = 0;
        for (int child = 1; child < heap.Length; child = 2 * place + 1)
        {
            if (child + 1 < heap.Length)
                child += heap[child + 1] > heap[child] ? 1 : 0;
            if (heap[child] <= value)
                break;
            heap[place] = heap[child];
            place = child;
        }
        heap[place] = value;
        return heap[0];
    }
}
