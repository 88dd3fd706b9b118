using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// Ranks values again and again without allocating. They are first dealt into as many equal buckets as there are
/// values, which leaves little to sort: a full sort would cost more than the replicate that drew them.
/// </summary>
internal sealed class RankSorter(int count)
{
    /// <summary>Up to this size, counting the smaller values of a bucket is faster than sorting it.</summary>
    private const int SmallBucket = 16;

    private readonly int[] _bucketOf = new int[count];
    private readonly int[] _bucketEnd = new int[count + 1];
    private readonly double[] _sorted = new double[count];
    private readonly int[] _order = new int[count];

    /// <summary>Gives each finite value 1 + the number of smaller ones, so that equal values share a rank.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Rank(ReadOnlySpan<double> values, Span<int> ranks)
    {
        Deal(values);
        int start = 0;
        while (start < count)
        {
            int end = _bucketEnd[_bucketOf[_order[start]]];
            if (end - start <= SmallBucket)
                RankByCounting(start, end, ranks);
            else
                RankBySorting(start, end, ranks);
            start = end;
        }
    }

    /// <summary>A counting sort by bucket.</summary>
    [MethodImpl(Kernels.Hot)]
    private void Deal(ReadOnlySpan<double> values)
    {
        double least = double.MaxValue;
        double most = double.MinValue;
        foreach (double value in values)
        {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        double bucketsPerUnit = most > least ? (count - 1) / (most - least) : 0;

        Span<int> next = _bucketEnd;
        next.Clear();
        for (int i = 0; i < count; i++)
        {
            _bucketOf[i] = Math.Clamp((int)((values[i] - least) * bucketsPerUnit), 0, count - 1);
            next[_bucketOf[i] + 1]++;
        }
        for (int bucket = 1; bucket < count; bucket++)
            next[bucket] += next[bucket - 1];

        // Filling a bucket moves its next place from its start to its end.
        for (int i = 0; i < count; i++)
        {
            int place = next[_bucketOf[i]]++;
            _sorted[place] = values[i];
            _order[place] = i;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RankByCounting(int start, int end, Span<int> ranks)
    {
        for (int i = start; i < end; i++)
        {
            int smaller = start;
            for (int j = start; j < end; j++)
                smaller += _sorted[j] < _sorted[i] ? 1 : 0;
            ranks[_order[i]] = smaller + 1;
        }
    }

    private void RankBySorting(int start, int end, Span<int> ranks)
    {
        _sorted.AsSpan(start..end).Sort(_order.AsSpan(start..end));
        for (int i = start; i < end; i++)
            ranks[_order[i]] = i > start && _sorted[i] == _sorted[i - 1] ? ranks[_order[i - 1]] : i + 1;
    }
}
