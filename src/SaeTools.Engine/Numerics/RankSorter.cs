using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SaeTools.Engine.Numerics;

/// <summary>
/// Ranks values again and again without allocating. They are first dealt into as many equal buckets as there are
/// values, which leaves little to compare: a full sort would cost more than the replicate that drew them.
/// </summary>
internal sealed class RankSorter(int count)
{
    /// <summary>Up to this size, counting the smaller values of a bucket is faster than sorting it.</summary>
    private const int SmallBucket = 64;

    /// <summary>The values compared at once: two vectors, which hold most buckets whole.</summary>
    private const int Window = 8;

    private readonly int[] _bucketOf = new int[count];
    private readonly int[] _bucketStart = new int[count + 1];

    /// <summary>Bucket by bucket, and then infinities for the last window to run into.</summary>
    private readonly double[] _dealt = [.. Enumerable.Repeat(double.PositiveInfinity, count + Window)];

    /// <summary>Gives each finite value 1 + the number of smaller ones, so that equal values share a rank.</summary>
    [MethodImpl(Kernels.Hot)]
    public void Rank(ReadOnlySpan<double> values, Span<int> ranks)
    {
        ChooseBuckets(values, _bucketOf);
        int largest = Deal(values, _bucketOf, _bucketStart, _dealt);
        if (largest > SmallBucket)
            SortLargeBuckets();

        ReadOnlySpan<int> bucketOf = _bucketOf;
        ReadOnlySpan<int> bucketStart = _bucketStart;
        ReadOnlySpan<double> dealt = _dealt;
        for (int i = 0; i < values.Length; i++)
        {
            int start = bucketStart[bucketOf[i]];
            int end = bucketStart[bucketOf[i] + 1];
            bool isSmall = end - start <= SmallBucket;
            int smaller = isSmall ? CountSmaller(dealt, values[i], start, end) : SearchSmaller(values[i], start, end);
            ranks[i] = start + smaller + 1;
        }
    }

    [MethodImpl(Kernels.Hot)]
    private static void ChooseBuckets(ReadOnlySpan<double> values, Span<int> bucketOf)
    {
        double least = double.MaxValue;
        double most = double.MinValue;
        foreach (double value in values)
        {
            least = value < least ? value : least;
            most = value > most ? value : most;
        }
        uint last = (uint)values.Length - 1;
        double bucketsPerUnit = most > least ? last / (most - least) : 0;
        for (int i = 0; i < values.Length; i++)
        {
            int bucket = (int)((values[i] - least) * bucketsPerUnit);
            bucketOf[i] = (int)Math.Min((uint)bucket, last);
        }
    }

    /// <summary>A counting sort by bucket.</summary>
    /// <returns>The size of the largest bucket.</returns>
    [MethodImpl(Kernels.Hot)]
    private static int Deal(
        ReadOnlySpan<double> values,
        ReadOnlySpan<int> bucketOf,
        Span<int> start,
        Span<double> dealt
    )
    {
        Span<int> sizes = start;
        sizes.Clear();
        foreach (int bucket in bucketOf)
            sizes[bucket]++;

        Span<int> filledFrom = start;
        int total = 0;
        int largest = 0;
        for (int bucket = 0; bucket < sizes.Length; bucket++)
        {
            largest = Math.Max(largest, sizes[bucket]);
            total += sizes[bucket];
            filledFrom[bucket] = total;
        }

        // Filling a bucket moves its place from its end to its start.
        for (int i = 0; i < values.Length; i++)
            dealt[--filledFrom[bucketOf[i]]] = values[i];
        return largest;
    }

    private void SortLargeBuckets()
    {
        for (int bucket = 0; bucket < count; bucket++)
        {
            int size = _bucketStart[bucket + 1] - _bucketStart[bucket];
            if (size > SmallBucket)
                _dealt.AsSpan(_bucketStart[bucket], size).Sort();
        }
    }

    /// <summary>A window may run past the bucket's end, since no value there is smaller.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountSmaller(ReadOnlySpan<double> dealt, double value, int start, int end)
    {
        var limit = Vector256.Create(value);
        int smaller = 0;
        for (int first = start; first < end; first += Window)
        {
            ReadOnlySpan<double> window = dealt.Slice(first, Window);
            smaller += CountBelow(Vector256.Create(window), limit);
            smaller += CountBelow(Vector256.Create(window[(Window / 2)..]), limit);
        }
        return smaller;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(Vector256<double> values, Vector256<double> limit) =>
        BitOperations.PopCount(Vector256.LessThan(values, limit).ExtractMostSignificantBits());

    /// <summary>Bisects a sorted bucket.</summary>
    private int SearchSmaller(double value, int start, int end)
    {
        int low = start;
        int high = end;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (_dealt[middle] < value)
                low = middle + 1;
            else
                high = middle;
        }
        return low - start;
    }
}
