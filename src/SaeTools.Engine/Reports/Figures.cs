using System.Globalization;

namespace SaeTools.Engine.Reports;

/// <summary>Numbers as a report prints them. Unknown is blank.</summary>
internal static class Figures
{
    public static string Plain(double value, int digits = 4) =>
        !double.IsFinite(value) ? ""
        : Math.Abs(value) is >= 1000 and < 1e15 ? value.ToString("N0", CultureInfo.InvariantCulture)
        : Wording.Number(value, digits);

    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? value.ToString($"N{decimals}", CultureInfo.InvariantCulture) : "";

    public static string Percent(double share) => double.IsFinite(share) ? Fixed(100 * share, 1) + "%" : "";

    public static string PValue(double p) => p < 0.001 ? "< 0.001" : Fixed(p, 3);

    /// <summary>One number of decimals for a column, enough for two digits of a typical error, so that the points line up.</summary>
    public static Func<double, string> Matching(double error)
    {
        int decimals = error > 0 && double.IsFinite(error) ? Math.Max(0, 1 - (int)Math.Floor(Math.Log10(error))) : -1;
        return value => decimals is >= 0 and <= 10 && Math.Abs(value) < 1e15 ? Fixed(value, decimals) : Plain(value, 5);
    }
}
