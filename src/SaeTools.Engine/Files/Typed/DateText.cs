using System.Globalization;

namespace SaeTools.Engine.Files;

/// <summary>Writes dates and periods in the forms of ISO 8601, which sort in order of time.</summary>
internal static class DateText
{
    public const double SecondsPerDay = 86_400;

    /// <summary>Day 0 in Stata and SAS.</summary>
    public static readonly DateTime Epoch1960 = new(1960, 1, 1);

    /// <summary>2024-01-31, with the time of day unless that is midnight.</summary>
    public static string Of(DateTime date) =>
        date.ToString(
            date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF",
            CultureInfo.InvariantCulture
        );

    /// <summary>To the millisecond; null outside the years 1 to 9999.</summary>
    public static string? After(DateTime epoch, double seconds)
    {
        double milliseconds = epoch.Ticks / TimeSpan.TicksPerMillisecond + Math.Round(1000 * seconds);
        bool isDate = milliseconds >= 0 && milliseconds <= DateTime.MaxValue.Ticks / TimeSpan.TicksPerMillisecond;
        return isDate ? Of(new DateTime((long)milliseconds * TimeSpan.TicksPerMillisecond)) : null;
    }

    /// <summary>A period counted from the first of 1960, as 2024-Q1; null outside the years 1 to 9999.</summary>
    /// <param name="letter">Stands before the period's number within its year.</param>
    public static string? Period(double periods, int perYear, string letter)
    {
        double years = Math.Floor(periods / perYear);
        double year = Epoch1960.Year + years;
        double withinYear = Math.Floor(periods) - years * perYear + 1;
        string number = withinYear.ToString(perYear < 10 ? "0" : "00", CultureInfo.InvariantCulture);
        return year is >= 1 and <= 9999 ? $"{(int)year:D4}-{letter}{number}" : null;
    }
}
