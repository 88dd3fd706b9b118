namespace SaeTools.Engine.Tables;

/// <summary>Says which columns could be the key, for the error about an area that repeats.</summary>
internal static class KeySuggestion
{
    /// <summary>A key's parts stand at the left, and each pair takes a pass over the table.</summary>
    private const int PairedColumns = 6;

    /// <summary>Sentences to append to a message; empty if there is nothing to suggest.</summary>
    public static string For(Table table)
    {
        KeyTraits traits = new KeyFinder(table).Traits;
        int[] labels = [.. traits.Labels().Where(index => !traits.IsCopiedKey(index))];
        string[] singles = traits.Candidates(mayRepeat: false);

        string suggestion = "";
        if (DistinctPair(traits, labels) is { } pair)
            suggestion += $" The columns {Wording.FirstFew(pair)} could be the key together.";
        if (singles.Length > 0)
            suggestion += $" Columns that could be the key: {Wording.FirstFew(singles)}.";
        return suggestion == "" ? NamesAndCodes(traits, labels) : suggestion;
    }

    /// <summary>Null if there is none, or if one column of names serves alone.</summary>
    private static string[]? DistinctPair(KeyTraits traits, int[] labels)
    {
        if (labels.Any(index => !traits.HoldsNumbers(index) && traits.AreDistinct(index)))
            return null;
        int[] repeating = [.. labels.Take(PairedColumns).Where(index => !traits.AreDistinct(index))];
        foreach (int first in repeating)
        {
            foreach (int second in repeating.Where(second => second > first))
            {
                if (traits.AreDistinct(first, second))
                    return [traits.Names[first], traits.Names[second]];
            }
        }
        return null;
    }

    /// <summary>For a table that has to be filtered first. The areas' column usually has the most labels.</summary>
    private static string NamesAndCodes(KeyTraits traits, int[] labels)
    {
        string[] worded =
        [
            .. labels
                .Where(index => !traits.HoldsNumbers(index))
                .OrderByDescending(index => traits.Texts(index).Distinct().Count())
                .Select(index => traits.Names[index]),
        ];
        return worded.Length < 2 ? "" : $" Columns of names or codes: {Wording.FirstFew(worded)}.";
    }
}
