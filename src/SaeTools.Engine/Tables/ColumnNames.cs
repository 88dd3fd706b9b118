using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>Rules about the names of columns.</summary>
public static partial class ColumnNames
{
    public const string Area = "Area";

    private const int ComparedLetters = 64;

    public static bool Same(string a, string b) => string.Equals(a, b, StringComparison.OrdinalIgnoreCase);

    /// <summary>An empty set of taken names, but for those that PowerShell keeps for itself on every object.</summary>
    public static HashSet<string> NewSet() =>
        new(["PSObject", "PSBase", "PSAdapted", "PSExtended", "PSTypeNames"], StringComparer.OrdinalIgnoreCase);

    public static HashSet<string> Taken(IEnumerable<Column> columns)
    {
        HashSet<string> taken = NewSet();
        taken.UnionWith(columns.Select(column => column.Name));
        return taken;
    }

    /// <summary>Takes the name, or the first of name_2, name_3 and so on that is free.</summary>
    public static string Claim(string name, HashSet<string> taken)
    {
        string candidate = name;
        for (int n = 2; !taken.Add(candidate); n++)
            candidate = $"{name}_{n}";
        return candidate;
    }

    /// <summary>The column in which an import keeps the lower bounds of another's cells, such as 250,000+.</summary>
    public static string AtLeast(string name) => $"{name}_atleast";

    /// <summary>The column in which an import keeps the upper bounds of another's cells, such as &lt;5.</summary>
    public static string AtMost(string name) => $"{name}_atmost";

    internal static bool IsMargin(string name) => MarginPattern().IsMatch(name);

    /// <summary>B19013_001M for B19013_001E; null for a name that is not a Census estimate's.</summary>
    internal static string? CensusMargin(string name) =>
        CensusEstimatePattern().IsMatch(name) ? name[..^1] + "M" : null;

    /// <summary>B19013_001EA for B19013_001E; null for a name that is not a Census estimate's.</summary>
    internal static string? CensusAnnotation(string name) => CensusEstimatePattern().IsMatch(name) ? name + "A" : null;

    internal static int IndexOf(string name, IReadOnlyList<string> names)
    {
        int index = names.ToList().FindIndex(candidate => Same(candidate, name));
        return index >= 0 ? index : throw NotFound(name, names);
    }

    internal static SaeException NotFound(string name, IReadOnlyList<string> names)
    {
        // A header of two rows puts the upper name before the one that the user sees.
        string? nearest = names.FirstOrDefault(candidate =>
            candidate.EndsWith($" {name}", StringComparison.OrdinalIgnoreCase)
        ) ?? names.MinBy(candidate => Distance(name, candidate));
        string hint = nearest is null ? "" : $" Did you mean {Wording.Quote(nearest)}?";
        return new SaeException(
            ErrorId.ColumnNotFound,
            $"There is no column {Wording.Quote(name)}.{hint} The columns are {Wording.FirstFew(names, 15)}."
        );
    }

    /// <summary>Levenshtein's distance over the names' first letters.</summary>
    private static int Distance(string a, string b)
    {
        string across = b[..Math.Min(ComparedLetters, b.Length)].ToUpperInvariant();
        string down = a[..Math.Min(ComparedLetters, a.Length)].ToUpperInvariant();
        int[] costs = [.. Enumerable.Range(0, across.Length + 1)];
        foreach (char letter in down)
        {
            int diagonal = costs[0];
            costs[0]++;
            for (int j = 1; j <= across.Length; j++)
            {
                int substitution = diagonal + (letter == across[j - 1] ? 0 : 1);
                int insertionOrDeletion = 1 + Math.Min(costs[j], costs[j - 1]);
                diagonal = costs[j];
                costs[j] = Math.Min(substitution, insertionOrDeletion);
            }
        }
        return costs[^1];
    }

    [GeneratedRegex(@"\dP?M$|(^|[^a-z])(moe|se|margin)|moe$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MarginPattern();

    [GeneratedRegex(@"_\d+P?E$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CensusEstimatePattern();
}
