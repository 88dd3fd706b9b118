using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>Finds the areas that are totals of others in the same table, by their names or their codes.</summary>
internal static partial class TotalRows
{
    private const int CountyDigits = 5;
    private const int StateDigits = 2;

    /// <summary>The Census Bureau's nation, regions, divisions and states.</summary>
    private static readonly string[] UpperLevels = ["010", "020", "030", "040"];

    /// <param name="areas">Distinct.</param>
    public static string[] Among(IReadOnlyList<string> areas)
    {
        HashSet<string> totals =
        [
            .. areas.Where(area => NamePattern().IsMatch(area)),
            .. ByCensusLevel(areas),
            .. ByZeros(areas),
        ];
        return totals.Count == 0 ? [] : [.. areas.Where(totals.Contains)];
    }

    /// <summary>0100000US or 0400000US01 beside areas of a lower level.</summary>
    private static IEnumerable<string> ByCensusLevel(IReadOnlyList<string> areas)
    {
        if (!areas.Any(area => area.Contains("US", StringComparison.Ordinal)))
            return [];
        ILookup<string?, string> byLevel = areas.ToLookup(area => CensusKey.Of(area)?.Level);
        string? lowest = byLevel.Select(level => level.Key).Max(StringComparer.Ordinal);
        string? commonest = byLevel.MaxBy(level => level.Count())?.Key;
        return byLevel
            .Where(level => level.Key is not null && level.Key != lowest)
            .Where(level => UpperLevels.Contains(level.Key) || string.CompareOrdinal(level.Key, commonest) < 0)
            .SelectMany(level => level);
    }

    /// <summary>
    /// 00000 or 01000 beside 01001. Hamburg's 02000 has no such parts, and 11000 after 10999 is a serial number.
    /// </summary>
    private static IEnumerable<string> ByZeros(IReadOnlyList<string> areas)
    {
        HashSet<string> codes = [.. areas.Where(area => area.Length == CountyDigits && area.All(char.IsAsciiDigit))];
        if (
            codes.Contains("00001")
            || codes.Any(code => code.EndsWith("999", StringComparison.Ordinal) && codes.Contains($"{code[..^1]}8"))
        )
            return [];
        ILookup<string, string> byState = codes.ToLookup(code => code[..StateDigits]);
        return codes.Where(code =>
            code == "00000" || (code[StateDigits..] == "000" && byState[code[..StateDigits]].Count() > 1)
        );
    }

    [GeneratedRegex(
        "^(totals?|grand total|sum|all|all areas|overall|insgesamt|gesamt|summe|totalt|totale|totaal|ensemble)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NamePattern();
}
