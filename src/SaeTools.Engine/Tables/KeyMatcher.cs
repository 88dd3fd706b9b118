using System.Text;

namespace SaeTools.Engine.Tables;

/// <summary>Pairs two lists of distinct area keys.</summary>
internal static class KeyMatcher
{
    /// <summary>
    /// For each left key, the index of its partner on the right, or -1. Exact matches come first; the rest are matched
    /// without case, Unicode form and leading zeros, where that leaves one candidate on each side.
    /// </summary>
    public static int[] Match(IReadOnlyList<string> left, IReadOnlyList<string> right)
    {
        var free = new Dictionary<string, int>(right.Count, StringComparer.Ordinal);
        for (int i = 0; i < right.Count; i++)
            free[right[i]] = i;
        int[] partners = [.. left.Select(key => free.Remove(key, out int index) ? index : -1)];

        ILookup<string, int> looseRight = free.ToLookup(
            pair => Loosen(pair.Key),
            pair => pair.Value,
            StringComparer.Ordinal
        );
        foreach (
            IGrouping<string, int> group in Enumerable
                .Range(0, left.Count)
                .Where(i => partners[i] < 0)
                .ToLookup(i => Loosen(left[i]), StringComparer.Ordinal)
        )
        {
            if (group.Count() == 1 && looseRight[group.Key].Count() == 1)
                partners[group.First()] = looseRight[group.Key].First();
        }
        return partners;
    }

    public static int[] Unmatched(int[] partners, int rightCount) =>
        [.. Enumerable.Range(0, rightCount).Except(partners)];

    public static string Loosen(string key)
    {
        // Normalize throws on a lone surrogate and on U+FFFE; going through runes replaces the first.
        string whole = string.Concat(key.EnumerateRunes()).Replace('\uFFFE', '\uFFFD');
        return whole.Normalize(NormalizationForm.FormKC).ToUpperInvariant().TrimStart('0');
    }
}
