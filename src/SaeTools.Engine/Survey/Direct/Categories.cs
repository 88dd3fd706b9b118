using System.Text.RegularExpressions;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Survey;

/// <summary>Values that are categories: a column of words, or one of codes that is given as factor(column).</summary>
internal static partial class Categories
{
    /// <summary>The column that a value names.</summary>
    public static string ColumnOf(string value) =>
        Factor().Match(value) is { Success: true } match ? match.Groups[1].Value : value;

    /// <param name="first">The first batch of records.</param>
    public static bool AreIn(string value, Table first) => Factor().IsMatch(value) || HoldsWords(first.Require(value));

    /// <summary>A share for each category: codes by size, and words by their characters.</summary>
    public static IEnumerable<SurveyMeasure> Shares(string value, IReadOnlyList<AreaTable> batches, RunContext context)
    {
        Column[] parts = [.. batches.Select(batch => batch.Table.Require(ColumnOf(value)))];
        string name = parts[0].Name;
        string[] labels = [.. parts.SelectMany(LabelsOf).OfType<string>().Distinct()];
        LabelChecks.WarnOfTwins(labels, name, context);
        Labels.WarnOfNA(labels, name, context);
        return labels
            .OrderBy(label => Column.NumberOf(label) ?? double.PositiveInfinity)
            .ThenBy(label => label, StringComparer.Ordinal)
            .Select(label => new SurveyMeasure(name, Figure.Mean, label));
    }

    /// <summary>1 for each record of the category, 0 for the others, and NaN for one without a label.</summary>
    public static double[] Members(Column column, string category)
    {
        double Membership(string? label)
        {
            if (label is null)
                return double.NaN;
            return label == category ? 1 : 0;
        }
        return [.. LabelsOf(column).Select(Membership)];
    }

    /// <summary>True and false are 1 and 0, and give one share.</summary>
    private static bool HoldsWords(Column column)
    {
        bool IsWord(int row) => column.Read(row).Kind == CellKind.Text && !bool.TryParse(column.Text(row), out _);
        return column.Profile().Numbers == 0 && Enumerable.Range(0, column.Count).Any(IsWord);
    }

    /// <summary>Among codes, a marker such as NA is no value.</summary>
    private static IEnumerable<string?> LabelsOf(Column column)
    {
        bool areCodes = column.Profile() is { Texts: 0, Numbers: > 0 };
        return Enumerable
            .Range(0, column.Count)
            .Select(row => areCodes && column.Read(row).Kind != CellKind.Number ? null : column.Text(row));
    }

    [GeneratedRegex(@"^\s*factor\(\s*(.+?)\s*\)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex Factor();
}
