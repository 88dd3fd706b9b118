using System.Text.RegularExpressions;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Reports;

/// <summary>Takes out of a model's own texts what a report, which is passed on, must not hold.</summary>
public static partial class Redaction
{
    private const string Withheld = "(withheld)";

    /// <summary>A command with the names of its files, and not their folders.</summary>
    public static string? OfFolders(string? command)
    {
        static string Shortened(Match literal)
        {
            string text = literal.Groups["text"].Value;
            return FilePath().IsMatch(text) ? $"'{text.TrimEnd('/', '\\').Split('/', '\\')[^1]}'" : literal.Value;
        }
        return command is null ? null : Literal().Replace(command, Shortened);
    }

    /// <summary>A fit's checks, without the names of the rows whose direct estimates are not shown.</summary>
    /// <param name="shown">The cells whose direct estimates are.</param>
    internal static CheckResult[] OfAreas(IEnumerable<CheckResult> checks, EstimateSet set, IEnumerable<int> shown)
    {
        SetCell[] hidden = [.. set.Cells.Except(shown).Select(cell => new SetCell(set, cell))];
        CheckResult Redacted(CheckResult check)
        {
            IEnumerable<SetCell> own = hidden.Where(row => row.Indicator == check.Indicator);
            string[] names =
            [
                .. own.SelectMany(row => (string[])[row.Name, row.Area]).Distinct().Select(Wording.Quote),
            ];
            return check with
            {
                Advice = check.Advice is null ? null : Without(names, check.Advice),
                Finding = check.Finding is { } found ? found with { Problem = Without(names, found.Problem) } : null,
            };
        }
        return [.. checks.Select(Redacted)];
    }

    private static string Without(string[] names, string text) =>
        names.Aggregate(text, (rest, name) => rest.Replace(name, Withheld, StringComparison.Ordinal));

    [GeneratedRegex("'(?<text>([^']|'')*)'")]
    private static partial Regex Literal();

    /// <summary>It starts at a root or a drive, or ends in an extension. A formula may hold a slash too.</summary>
    [GeneratedRegex(@"^([~.]*|[\w.\\]+::?)[/\\]|^[^~]*[/\\][^~]*\.[a-zA-Z]\w*\z")]
    private static partial Regex FilePath();
}
