using System.Globalization;
using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>Recognises the row numbers that R and pandas write. A join on them would pair rows by position.</summary>
internal static partial class RowNumbers
{
    private const int SmallestCode = 100;

    /// <param name="column">Read only if its name allows it.</param>
    public static bool AreIn(string name, Func<Column> column)
    {
        // R's read.csv calls the column X, which may as well be the name of a code.
        bool isUnnamed = UnnamedPattern().IsMatch(name);
        if ((!isUnnamed && name != "X") || WholeNumbers(column()) is not { } numbers)
            return false;

        // Filtering leaves them rising, and sorting leaves them all there.
        bool areRising = numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        bool countTheRows = numbers.Max() <= numbers.Length && numbers.Distinct().Count() == numbers.Length;
        return countTheRows || (isUnnamed && areRising);
    }

    /// <summary>Whether an unnamed column could be row numbers that were filtered, sorted or stacked.</summary>
    public static bool CouldBeIn(string name, Func<Column> column) =>
        UnnamedPattern().IsMatch(name) && WholeNumbers(column()) is not null;

    /// <summary>Whether they are distinct and none is among a table's first rows, as in a pivot table's sorted codes.</summary>
    public static bool LookLikeCodes(Column column) =>
        WholeNumbers(column) is [_, ..] numbers
        && numbers.Min() >= SmallestCode
        && numbers.Distinct().Count() == numbers.Length;

    /// <summary>Null unless every cell is one. A leading zero marks a code.</summary>
    private static long[]? WholeNumbers(Column column)
    {
        long[] numbers = new long[column.Count];
        for (int row = 0; row < numbers.Length; row++)
        {
            string? text = column.Text(row);
            bool isWhole = long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out numbers[row]);
            if (!isWhole || text is ['0', _, ..])
                return null;
        }
        return numbers;
    }

    /// <summary>What Import-AreaData, Import-Csv, pandas and readr call a first column without a name.</summary>
    [GeneratedRegex(@"^(|Column1|H1|Unnamed: 0(\.\d+)?|\.\.\.1)$")]
    private static partial Regex UnnamedPattern();
}
