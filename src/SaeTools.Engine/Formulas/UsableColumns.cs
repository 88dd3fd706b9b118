using System.IO.Enumeration;
using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Formulas;

/// <summary>The columns that a formula's dot, or a pattern such as edu*, stands for.</summary>
/// <param name="roles">The columns that the command's parameters name, by parameter.</param>
public sealed partial class UsableColumns(Table table, IReadOnlyDictionary<string, string[]> roles, RunContext context)
{
    internal const string Dot = ".";

    /// <summary>These leave a column free to be a covariate too.</summary>
    private static readonly string[] OpenRoles = ["Keep", "Include", "By"];

    private readonly HashSet<string> _names = new(
        table.Columns.Select(column => column.Name),
        StringComparer.OrdinalIgnoreCase
    );

    private IReadOnlyList<Column> Keys =>
        field ??= roles.TryGetValue("Area", out string[]? names)
            ? [.. names.Select(table.Find).OfType<Column>()]
            : [table.Columns[new KeyFinder(table).Likeliest()]];

    private int Areas =>
        Enumerable
            .Range(0, table.RowCount)
            .DistinctBy(row => string.Join('\n', Keys.Select(key => key.Text(row))))
            .Count();

    internal bool Has(string name) => _names.Contains(name);

    /// <summary>In the table's order. It notes what it takes and what it leaves out.</summary>
    internal string[] Matching(string pattern, string response)
    {
        if (table.RowCount == 0)
            throw new SaeException(
                ErrorId.TooFewAreas,
                "There is no input, so a wildcard stands for no column. Pipe in a table."
            );
        bool isDot = pattern == Dot;
        int areas = Areas;
        ILookup<string?, string> byObjection = table
            .Columns.Where(column => isDot || FileSystemName.MatchesSimpleExpression(pattern, column.Name))
            .ToLookup(column => OfRole(column, response, isDot) ?? OfContent(column, areas), column => column.Name);

        string[] usable = [.. byObjection[null]];
        context.Note($"In the formula, {Wording.Quote(pattern)} stands for {All(usable)}.");
        foreach (IGrouping<string?, string> left in byObjection.Where(group => group.Key is not null))
            context.Note($"It leaves out {left.Key}: {All([.. left])}.");
        return usable;
    }

    private static string All(string[] names) =>
        names.Length == 0 ? "no column" : Wording.FirstFew(names, names.Length);

    /// <summary>What the column is, if that rules it out.</summary>
    private string? OfRole(Column column, string response, bool isDot)
    {
        string name = column.Name;
        if (Keys.Any(key => key == column || column.HasTextsOf(key)))
            return "the key";
        if (ColumnNames.Same(name, response) || FamilyPattern(response).IsMatch(name))
            return "the response and its own columns";
        if (roles.Keys.Except(OpenRoles).Any(role => IsIn(role, name)))
            return "what a parameter names";
        if (ErrorPattern().IsMatch(name))
            return "sampling errors, sample sizes and bounds";

        // Errors that are correlated with the response's would make the estimates look surer than they are.
        string?[] errors =
        [
            $"{name}_se",
            $"{name}_var",
            $"{name}_moe",
            $"se_{name}",
            $"var_{name}",
            $"{name} se",
            $"{name} moe",
            ColumnNames.CensusMargin(name),
        ];
        return isDot && errors.OfType<string>().Any(Has) ? "other survey estimates, which you can name" : null;
    }

    private string? OfContent(Column column, int areas)
    {
        int values = Enumerable.Range(0, column.Count).Select(column.Text).OfType<string>().Distinct().Count();
        ColumnProfile profile = column.Profile();
        bool isBy = IsIn("By", column.Name);
        bool isQuantity = profile is { Numbers: > 0, Texts: 0, HasCodes: false };
        if (values < 2)
            return "what is constant or empty";
        if (isBy || (isQuantity && !IdentifierPattern().IsMatch(column.Name)))
            return null;
        if (profile.Numbers > 0)
            return "codes, and numbers among words";

        // Categories need several areas each.
        return values > Math.Min(areas / 2, Limits.FactorLevels) ? "names" : null;
    }

    private bool IsIn(string role, string name) =>
        roles.TryGetValue(role, out string[]? names) && names.Contains(name, StringComparer.OrdinalIgnoreCase);

    private static Regex FamilyPattern(string response) =>
        new($"^{Regex.Escape(response)}[_ .]", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    [GeneratedRegex(
        @"(^|[ _.])(se|moe|var|variance|vardir|stderr|standard.error|sd|cv|neff|deff)(_smooth)?$"
            + @"|^(se|moe|var|sd|cv)[_.]"
            + @"|_(lower|upper|atleast|atmost)$|(^|_)n$|^(ni|n.?eff|sample.?size)$|_cov($|_)|_\d+P?(M|EA|MA)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ErrorPattern();

    [GeneratedRegex(
        @"(^|[ _.])(id|code|key|fips|geoid|objectid|fid)$|^(H1|Column1)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IdentifierPattern();
}
