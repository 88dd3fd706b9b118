using System.Runtime.CompilerServices;

namespace SaeTools.Engine.Models.Spline;

/// <summary>
/// The pairs of two terms' segments that hold any area. All areas of a pair have the same sixteen products of
/// B-splines, so those are summed in one slot.
/// </summary>
internal sealed class SegmentPairs
{
    /// <param name="left">Null for linear columns, which are one segment.</param>
    [MethodImpl(Numerics.Kernels.Hot)]
    public SegmentPairs(SplineTerm? left, SplineTerm right)
    {
        int leftSegments = left?.Segments ?? 1;
        SlotOfArea = new int[right.Segment.Length];
        bool[] isUsed = new bool[leftSegments * right.Segments];
        for (int d = 0; d < SlotOfArea.Length; d++)
        {
            SlotOfArea[d] = right.Segment[d] * leftSegments + (left?.Segment[d] ?? 0);
            isUsed[SlotOfArea[d]] = true;
        }

        List<(int Left, int Right)> used = [];
        int[] slotOfPair = new int[isUsed.Length];
        for (int pair = 0; pair < isUsed.Length; pair++)
        {
            slotOfPair[pair] = used.Count;
            if (isUsed[pair])
                used.Add((pair % leftSegments, pair / leftSegments));
        }
        for (int d = 0; d < SlotOfArea.Length; d++)
            SlotOfArea[d] = slotOfPair[SlotOfArea[d]];
        Segments = [.. used];
    }

    public int[] SlotOfArea { get; }

    /// <summary>Of each slot, in the order of the right term's.</summary>
    public (int Left, int Right)[] Segments { get; }
}
