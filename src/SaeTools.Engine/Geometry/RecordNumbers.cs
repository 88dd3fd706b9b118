using System.Globalization;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Geometry;

/// <summary>Keeps a neighbour list that counts a map's records from being matched to codes in silence.</summary>
internal static class RecordNumbers
{
    /// <summary>Numbers from 0 are refused unless the areas have them too, and others get a warning.</summary>
    public static void Guard(NeighborList list, IReadOnlyList<string> areas, bool isFile, RunContext context)
    {
        string[] keys = list.Keys();
        int first = keys.Contains("0") ? 0 : 1;
        IEnumerable<string> counted = Enumerable
            .Range(first, keys.Length)
            .Select(n => n.ToString(CultureInfo.InvariantCulture));
        if (!keys.ToHashSet().SetEquals(counted))
            return;
        int[] partners = KeyMatcher.Match(keys, areas);
        int matched = partners.Count(area => area >= 0);
        bool lacksZero = first == 0 && partners[Array.IndexOf(keys, "0")] < 0;
        bool isShifted = lacksZero && KeyMatcher.Match([$"{keys.Length}"], areas)[0] >= 0;

        string counts =
            $"The neighbour list's keys count from {first} to {first + keys.Length - 1}, like a map's row numbers";
        string confirm = isFile ? " If they are the areas' codes, say so with -MapKey id." : "";
        if (isShifted || (list.MayBeRecordNumbers && (matched == 0 || (lacksZero && matched < areas.Count))))
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"{counts}, but the areas have others ({Wording.FirstFew(areas, 3)}). Give -Neighbor the map itself, "
                    + $"or write the list again with the areas' keys.{confirm}"
            );
        if (list.MayBeRecordNumbers)
            context.Warn(
                $"{counts}, and are matched to the areas' keys. If they are row numbers, the neighbours are "
                    + $"wrong.{confirm}"
            );
    }
}
