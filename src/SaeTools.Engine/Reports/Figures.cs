using System.Globalization;
using MathNet.Numerics.Statistics;

namespace SaeTools.Engine.Reports;

/// <summary>Numbers as a report prints them. Unknown is blank.</summary>
internal static class Figures
{
    /// <summary>
    /// Beyond these, a double has no more digits to show, and a column of decimals is too wide to read.
    /// </summary>
    private const double LargestInFull = 1e15;
    private const int MostDecimals = 10;

    /// <summary>The least that three decimals show.</summary>
    private const double LeastPValue = 0.001;

    public static string Plain(double value, int digits = 4) =>
        Math.Abs(value) switch
        {
            double.NaN or double.PositiveInfinity => "",
            >= 1000 and < LargestInFull => Fixed(value, 0),
            _ => Wording.Number(value, digits),
        };

    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? value.ToString($"N{decimals}", CultureInfo.InvariantCulture) : "";

    public static string Percent(double share) => double.IsFinite(share) ? Fixed(100 * share, 1) + "%" : "";

    public static string PValue(double p) => p < LeastPValue ? "< " + Fixed(LeastPValue, 3) : Fixed(p, 3);

    /// <summary>One number of decimals for a column: enough for two digits of its median error.</summary>
    public static Func<double, string> Matching(IEnumerable<double> errors)
    {
        double typical = errors.Where(error => error > 0 && double.IsFinite(error)).Median();
        double decimals = Math.Max(0, 1 - Math.Floor(Math.Log10(typical)));
        return value =>
            decimals <= MostDecimals && Math.Abs(value) < LargestInFull ? Fixed(value, (int)decimals) : Plain(value, 5);
    }
}
