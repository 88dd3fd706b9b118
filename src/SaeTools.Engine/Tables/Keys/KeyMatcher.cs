using System.Text;

namespace SaeTools.Engine.Tables;

/// <summary>Pairs area keys. Joins, periods, maps, neighbour lists and targets share this one rule.</summary>
internal static class KeyMatcher
{
    /// <summary>The forms in which keys are compared, strictest first.</summary>
    private static readonly Func<string, string>[] Forms = [Loosen, CensusCode, key => Loosen(CensusCode(key))];

    /// <summary>
    /// For each left key, the index of its partner on the right, or -1. Exact matches come first. The rest are matched
    /// without case, Unicode form, leading zeros and the Census Bureau's prefix, where that leaves one candidate on
    /// each side. An empty key matches nothing.
    /// </summary>
    /// <param name="left">Distinct.</param>
    /// <param name="right">Distinct.</param>
    public static int[] Match(IReadOnlyList<string> left, IReadOnlyList<string> right)
    {
        var free = new Dictionary<string, int>(right.Count, StringComparer.Ordinal);
        for (int i = 0; i < right.Count; i++)
        {
            if (!string.IsNullOrWhiteSpace(right[i]))
                free[right[i]] = i;
        }
        int[] partners = [.. left.Select(key => free.Remove(key, out int index) ? index : -1)];
        foreach (Func<string, string> form in Forms)
        {
            if (free.Count > 0 && partners.Contains(-1))
                MatchInForm(form, left, free, partners);
        }
        return partners;
    }

    /// <summary>As <see cref="Match"/>, for left keys that may repeat, as in a list of neighbours.</summary>
    public static int[] MatchEach(IReadOnlyList<string> left, IReadOnlyList<string> right)
    {
        string[] distinct = [.. left.Distinct(StringComparer.Ordinal)];
        Dictionary<string, int> partnerOf = distinct.Zip(Match(distinct, right)).ToDictionary(StringComparer.Ordinal);
        return [.. left.Select(key => partnerOf[key])];
    }

    /// <summary>
    /// The keys of a long table, with those that match spelled as at first; the same array if none change. Two
    /// spellings in one slot, such as a period, are two areas.
    /// </summary>
    public static string[] SpelledAlike<TSlot>(string[] keys, Func<int, TSlot> slotOf)
    {
        string[][] twins =
        [
            .. keys.Distinct()
                .GroupBy(Forms[^1], (_, spellings) => spellings.ToArray())
                .Where(group => group.Length > 1),
        ];
        if (twins.Length == 0)
            return keys;
        ILookup<string, TSlot> slots = Enumerable.Range(0, keys.Length).ToLookup(row => keys[row], slotOf);
        bool AreOneArea(string[] spellings) =>
            spellings.SelectMany(key => slots[key].Distinct()).All(new HashSet<TSlot>().Add)
            && spellings.Select(key => CensusKey.Of(key)?.Level).OfType<string>().Distinct().Count() <= 1;
        Dictionary<string, string> first = twins
            .Where(AreOneArea)
            .SelectMany(spellings => spellings.Select(key => (key, spellings[0])))
            .ToDictionary();
        return Array.ConvertAll(keys, key => first.GetValueOrDefault(key, key));
    }

    public static int[] Unmatched(int[] partners, int rightCount) =>
        [.. Enumerable.Range(0, rightCount).Except(partners)];

    public static string Loosen(string key)
    {
        // Normalize throws on a lone surrogate and on U+FFFE; going through runes replaces the first.
        string whole = string.Concat(key.EnumerateRunes()).Replace('\uFFFE', '\uFFFD');
        string plain = WithoutZeroFraction(whole.Normalize(NormalizationForm.FormKC).ToUpperInvariant().Trim());
        string withoutZeros = plain.TrimStart('0');
        return withoutZeros.Length == 0 && plain.Length > 0 ? "0" : withoutZeros;
    }

    /// <summary>
    /// pandas writes the code 1001 as 1001.0, and GDAL with many more zeros. Two are a tract's, and three thousands.
    /// </summary>
    public static string WithoutZeroFraction(string key)
    {
        int point = key.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (point < 1 || key[point] != '.')
            return key;
        ReadOnlySpan<char> fraction = key.AsSpan(point + 1);
        return fraction.Length is 1 or > 3 && !fraction.ContainsAnyExcept('0') ? key[..point] : key;
    }

    private static void MatchInForm(
        Func<string, string> form,
        IReadOnlyList<string> left,
        Dictionary<string, int> free,
        int[] partners
    )
    {
        ILookup<string, string> rightByForm = free.Keys.ToLookup(form, StringComparer.Ordinal);
        ILookup<string, int> leftByForm = Enumerable
            .Range(0, left.Count)
            .Where(i => partners[i] < 0)
            .ToLookup(i => form(left[i]), StringComparer.Ordinal);
        foreach (IGrouping<string, int> group in leftByForm)
        {
            if (group.Count() != 1 || rightByForm[group.Key].Count() != 1)
                continue;
            int row = group.First();
            string partner = rightByForm[group.Key].First();
            if (!AreOfDifferentLevels(left[row], partner))
                free.Remove(partner, out partners[row]);
        }
    }

    private static string CensusCode(string key) => CensusKey.Of(key) is { Code.Length: > 0 } id ? id.Code : key;

    /// <summary>County 01001 is not ZIP code area 01001.</summary>
    private static bool AreOfDifferentLevels(string a, string b) =>
        CensusKey.Of(a) is { } first && CensusKey.Of(b) is { } second && first.Level != second.Level;
}
