using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Tells bands such as &lt;5, 5-9 and 85+, which are labels, from numbers of which some are bounds.</summary>
internal static partial class Bands
{
    /// <summary>Bands of one year, such as 0, look like numbers. More than these are values.</summary>
    private const int MostPlainNumbers = 5;

    /// <summary>Whether it names ages or classes, whose open end is a label and no censored value.</summary>
    public static bool AreNamedBy(string name) => NamePattern().IsMatch(name);

    public static bool AreIn(SourceColumn column, ColumnProfile profile)
    {
        if (profile is { Texts: 0, Bounds: 0 })
            return false;
        HashSet<string> numbers = [];
        HashSet<string> bounds = [];
        HashSet<string> ranges = [];
        bool isNamed = AreNamedBy(column.Name);
        for (int row = 0; row < column.RowCount && (isNamed || numbers.Count <= MostPlainNumbers); row++)
        {
            CellKind kind = column.Read(row).Kind;
            if (kind == CellKind.Number)
                numbers.Add(column.Text(row));
            else if (kind == CellKind.Censored)
                bounds.Add(column.Text(row));
            else if (kind == CellKind.Text && RangePattern().IsMatch(column.Text(row)))
                ranges.Add(column.Text(row));
        }
        bool hasFewNumbers = numbers.Count <= MostPlainNumbers;
        if (isNamed)
            return ranges.Count > 0 || (bounds.Count > 0 && hasFewNumbers);

        // One range or bound alone, as 1-4 or <5, stands for suppressed counts.
        bool hasSeveral = bounds.Count + ranges.Count > 1;
        return hasSeveral && (ranges.Count > 0 ? hasFewNumbers : numbers.Count == 0);
    }

    [GeneratedRegex(
        @"^(ages?|alter|edad|idade|âge)$|^age[ _.]?(gr?p|cat|range|years?$)|(band|group|class|bracket)s?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NamePattern();

    /// <summary>5-9, 5 to 9, Under 5, 85 and over; R writes points for their spaces.</summary>
    [GeneratedRegex(
        @"^[\[(]?\d[\d,.]*[ .]?([-–_,]|to)[ .]?\d[\d,.]*[\])]?( ?y[a-z]*)?$"
            + @"|^(under|over|below|above|less.than|more.than|up.to)[ ._]?\d"
            + @"|\d[ ._]?(years.)?((and|or).(over|under|older|more|less)|plus)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex RangePattern();
}
