using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using SaeTools.Engine.Numerics;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// The few lowest values that each row has been offered, which give a quantile in far less memory than all of them.
/// The order of the offers does not matter.
/// </summary>
internal sealed class LowestValues
{
    private readonly int _kept;
    private readonly int _listLength;

    /// <summary>Row by row, each a rising list: a floor, then whole vectors of values.</summary>
    private readonly int[] _lists;

    public LowestValues(int rows, int kept)
    {
        int vectors = (kept + Vector256<int>.Count - 1) / Vector256<int>.Count;
        _kept = kept;
        _listLength = 1 + vectors * Vector256<int>.Count;
        _lists = new int[rows * _listLength];
        Array.Fill(_lists, int.MaxValue);
        for (int row = 0; row < rows; row++)
            ListOf(row)[0] = int.MinValue;
        Highest = new int[rows];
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
            int value = sign * values[row];
            if (value >= Highest[row])
                continue;
            Span<int> list = ListOf(row);
            Insert(list, value);
            Highest[row] = list[_kept];
        }
    }

    private Span<int> ListOf(int row) => _lists.AsSpan(row * _listLength, _listLength);

    /// <summary>aᵢ becomes min(aᵢ, max(aᵢ₋₁, value)), which moves the higher values up without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(Span<int> list, int value)
    {
        var offered = Vector256.Create(value);
        for (int first = list.Length - Vector256<int>.Count; first > 0; first -= Vector256<int>.Count)
        {
            Vector256<int> own = Vector256.Create<int>(list[first..]);
            Vector256<int> before = Vector256.Create<int>(list[(first - 1)..]);
            Vector256.Min(own, Vector256.Max(before, offered)).CopyTo(list[first..]);
        }
    }
}
