using System.Globalization;

namespace SaeTools.Engine;

/// <summary>Pieces of messages, the same in every culture.</summary>
public static class Wording
{
    private const int Shown = 5;
    private const int LongestQuote = 60;

    /// <summary>Outside these sizes a number has too many zeros to count, and gets an exponent.</summary>
    private const double LeastPlain = 1e-5;
    private const double MostPlain = 1e12;

    public static string Number(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A value by significant digits, so that 0.000012 does not read as 0.</summary>
    public static string Number(double value, int digits = 6)
    {
        double size = Math.Abs(value);
        if (value == 0 || !double.IsFinite(value))
            return (value == 0 ? 0 : value).ToString(CultureInfo.InvariantCulture);
        if (size is < LeastPlain or >= MostPlain)
            return value.ToString("0." + new string('#', digits - 1) + "e+0", CultureInfo.InvariantCulture);
        int decimals = Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(size)));
        return value.ToString("0." + new string('#', decimals), CultureInfo.InvariantCulture);
    }

    public static string Count(int count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Quote(string? text) =>
        text?.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    public static string FirstFew(IReadOnlyCollection<string> items, int shown = Shown) =>
        string.Join(", ", items.Take(shown).Select(Quote)) + (items.Count > shown ? ", ..." : "");
}
