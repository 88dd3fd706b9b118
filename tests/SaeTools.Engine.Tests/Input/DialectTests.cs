using System.Globalization;
using System.Text;

namespace SaeTools.Engine.Tests;

/// <summary>Random tables, written with any separator, number convention, encoding and line end.</summary>
public class DialectTests
{
    private static readonly (string Decimal, string Group)[] Conventions =
    [
        (".", ""),
        (".", ","),
        (".", "'"),
        (",", ""),
        (",", "."),
        (",", " "),
    ];

    [Fact]
    public void Random_tables_in_random_dialects_read_back() => ForAll(500, ReadsBack);

    private static void ReadsBack(Draws draws)
    {
        string[] keys = [.. Enumerable.Range(0, 3 + draws.Below(20)).Select(row => AnyKey(draws, row))];

        // The first rows show what the columns hold, and a last one with a long name alone passes for a note.
        bool MayLackValues(int row) => row > 1 && row < keys.Length - 1;
        double?[] AnyColumn() => [.. keys.Select((_, row) => AnyValue(draws, MayLackValues(row)))];
        double?[][] columns = [.. Enumerable.Range(0, 1 + draws.Below(5)).Select(_ => AnyColumn())];

        Table table = FormatSupport.Import(AnyBytes(draws, AnyLines(draws, keys, columns)));

        Assert.Equal(keys, table.Cells("Area"));
        for (int column = 0; column < columns.Length; column++)
            Assert.Equal(columns[column].Cast<object?>(), table.Cells($"value {column}"));
    }

    private static T Any<T>(Draws draws, params T[] items) => items[draws.Below(items.Length)];

    private static string AnyKey(Draws draws, int row) =>
        Any(draws, $"0{row}1", $"Zürich {row}", $"A; B, \"C\" {row}", $"{row}E5", $"Ka|ta {row}");

    private static double? AnyValue(Draws draws, bool mayBeMissing)
    {
        bool isMissing = mayBeMissing && draws.Chance(0.15);
        return isMissing ? null : Math.Round(draws.Normal() * Any(draws, 1, 100, 1e6), 2);
    }

    private static List<string> AnyLines(Draws draws, string[] keys, double?[][] columns)
    {
        char separator = Any(draws, ',', ';', '\t', '|');
        bool quotesAll = draws.Chance(0.3);
        (string decimalMark, string groupMark) = Any(draws, Conventions);
        var format = new NumberFormatInfo
        {
            NumberDecimalSeparator = decimalMark,
            NumberGroupSeparator = groupMark,
            NegativeSign = Any(draws, "-", "−"),
        };
        string Written(double? value) => value?.ToString("N2", format) ?? Any(draws, "", "NA", "..", ":", "-", "(X)");
        string Field(string cell) => quotesAll || cell.AsSpan().ContainsAny(separator, '"') ? Quoted(cell) : cell;
        string Line(string[] cells) => string.Join(separator, cells.Select(Field));

        List<string> lines = [.. Any<string[]>(draws, [], ["A table of things"], ["Title", ""])];
        lines.Add(Line(["code", .. columns.Select((_, column) => $"value {column}")]));
        for (int row = 0; row < keys.Length; row++)
            lines.Add(Line([keys[row], .. columns.Select(column => Written(column[row]))]));
        lines.AddRange(Any<string[]>(draws, [], [""], ["", "Source: an office"]));
        return lines;
    }

    private static string Quoted(string cell) => '"' + cell.Replace("\"", "\"\"", StringComparison.Ordinal) + '"';

    private static byte[] AnyBytes(Draws draws, List<string> lines)
    {
        var unmarked = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        Encoding encoding = Any(draws, unmarked, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode);
        string text = string.Join(Any(draws, "\n", "\r\n", "\r"), lines);
        return [.. encoding.Preamble, .. encoding.GetBytes(text)];
    }
}
