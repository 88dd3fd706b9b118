using System.Globalization;
using SaeTools.Engine;

namespace SaeTools;

/// <summary>
/// Numbers for the default views. It is public for the format file's sake, and is no part of the scripting surface.
/// </summary>
public static class Display
{
    /// <summary>The least that four decimals show.</summary>
    private const double LeastPValue = 0.0001;

    /// <summary>By significant digits: PowerShell's own three decimals show 0.000012 as 0.000.</summary>
    public static string Number(double? value, int digits = 5) =>
        value is { } known ? Wording.Number(known, digits) : "";

    public static string Fixed(double? value, int decimals) =>
        value?.ToString($"F{decimals}", CultureInfo.InvariantCulture) ?? "";

    public static string Percent(double? share) => share is null ? "" : Fixed(100 * share, 1) + "%";

    public static string PValue(double? p) => p < LeastPValue ? "<" + Fixed(LeastPValue, 4) : Fixed(p, 4);

    internal static double? Known(double value) => double.IsFinite(value) ? value : null;
}
