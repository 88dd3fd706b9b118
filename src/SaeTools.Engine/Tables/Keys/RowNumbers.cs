using System.Globalization;
using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>Recognises the row numbers that R and pandas write. A join on them would pair rows by position.</summary>
internal static partial class RowNumbers
{
    /// <summary>A table that was filtered at random nearly always keeps one of its first hundred rows.</summary>
    private const int SmallestCode = 100;

    /// <summary>Whether ArcGIS, QGIS, GDAL or CARTO gives this name to the row numbers that it adds.</summary>
    public static bool IsCounterName(string name) =>
        name.ToUpperInvariant()
            is "OBJECTID"
                or "OBJECTID_1"
                or "OID"
                or "OID_"
                or "FID"
                or "FID_1"
                or "OGC_FID"
                or "GID"
                or "CARTODB_ID";

    /// <param name="column">Read only if its name allows it.</param>
    public static bool AreIn(string name, Func<Column> column)
    {
        if (!UnnamedPattern().IsMatch(name) || WholeNumbers(column()) is not { } numbers)
            return false;

        // Filtering leaves them rising, and sorting leaves them all there.
        bool areRising = numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);
        bool areAllThere = numbers.Distinct().Count() == numbers.Length && numbers.All(row => row <= numbers.Length);
        return areRising || areAllThere;
    }

    /// <summary>Whether the cells are whole numbers, of which none comes twice.</summary>
    public static bool Count(Column column) =>
        WholeNumbers(column) is { } numbers && numbers.Distinct().Count() == numbers.Length;

    /// <summary>Whether an unnamed column could be row numbers that were filtered, sorted or stacked.</summary>
    public static bool CouldBeIn(string name, Func<Column> column) =>
        UnnamedPattern().IsMatch(name) && WholeNumbers(column()) is not null;

    /// <summary>Whether the column is the index that pandas names itself, as against a serial key 1, 2, 3.</summary>
    public static bool AreResetIndex(string name, Func<Column> column)
    {
        if (name is not ("index" or "level_0" or "__index_level_0__") || WholeNumbers(column()) is not [_, ..] numbers)
            return false;
        bool hasGaps = numbers.Max() > numbers.Length;
        return numbers.Contains(0) || (hasGaps && numbers.Min() < SmallestCode);
    }

    /// <summary>Whether they are distinct and none is among a table's first rows, like a pivot table's codes.</summary>
    public static bool LookLikeCodes(Column column) =>
        WholeNumbers(column) is [_, ..] numbers
        && numbers.Min() >= SmallestCode
        && numbers.Distinct().Count() == numbers.Length;

    /// <summary>Null unless every cell is one. A leading zero marks a code. R writes row 100000 as 1e+05.</summary>
    private static long[]? WholeNumbers(Column column)
    {
        long[] numbers = new long[column.Count];
        for (int row = 0; row < numbers.Length; row++)
        {
            string text = column.Text(row) ?? "";
            NumberStyles style = text.Contains("e+", StringComparison.Ordinal)
                ? NumberStyles.AllowExponent
                : NumberStyles.None;
            if (text is ['0', _, ..] || !long.TryParse(text, style, CultureInfo.InvariantCulture, out numbers[row]))
                return null;
        }
        return numbers;
    }

    /// <summary>What we, Import-Csv, pandas, readr and read.csv call a first column without a name.</summary>
    [GeneratedRegex(@"^(|Column1|H1|Unnamed: 0(\.\d+)?|\.\.\.\d|X(\.\d+)?)$")]
    private static partial Regex UnnamedPattern();
}
