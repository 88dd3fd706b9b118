using System.Globalization;
using System.Text.RegularExpressions;

namespace SaeTools.Engine.Tables;

/// <summary>A way to write periods: the first day of the one that a text names, or null for another form.</summary>
internal delegate DateTime? PeriodForm(string text);

/// <summary>Reads dates and the labels that statistical offices give to periods.</summary>
internal static class PeriodText
{
    /// <summary>Narrow enough that a wave's number or a code is seldom taken for a year.</summary>
    private const string Year = "(?<year>(18|19|20|21)[0-9]{2})";

    private const string Gap = "[-_/:. ]?";
    private const int MonthsInYear = 12;

    private static readonly string[] MonthFormats =
    [
        "MMM yyyy",
        "MMMM yyyy",
        "MMM-yyyy",
        "yyyy MMM",
        "yyyy MMMM",
        "yyyy-MMM",
    ];

    /// <summary>A column is read by the first form that fits all of it: 2010-11 beside 2011-12 is a year.</summary>
    public static IReadOnlyList<PeriodForm> Forms { get; } =
    [
        SplitYear,
        Date,
        text => PartOfYear(text, 4, "[QTK]"),
        text => PartOfYear(text, 2, "[HS]"),
        Month,
        Week,
        text => FirstOfYear(Find(text, $"{Year} ?[-–/] ?[0-9]{{4}}")),
        text => FirstOfPart(Find(text, $"{Year}(?<part>[1-4])"), 4),
    ];

    /// <summary>A cell's text, with a date in ISO form whatever the culture.</summary>
    public static string? Of(Column column, int row) =>
        column[row] switch
        {
            DateTime date => Iso(date),
            DateTimeOffset date => Iso(date.DateTime),
            DateOnly date => Iso(date.ToDateTime(TimeOnly.MinValue)),
            _ => column.Text(row),
        };

    private static string Iso(DateTime date) => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);

    private static DateTime? SplitYear(string text)
    {
        Match match = Find(text, $"{Year}[-–/]?(?<next>[0-9]{{2}})");
        bool endsNextYear = match.Success && Number(match, "next") == (Number(match, "year") + 1) % 100;
        return endsNextYear ? FirstOfYear(match) : null;
    }

    /// <summary>A time of day, or the length of an ISO interval (2004-01-01/P1Y), may follow.</summary>
    private static DateTime? Date(string text)
    {
        Match match = Find(text, $"{Year}[-/]?(?<month>[0-9]{{2}})[-/]?(?<day>[0-9]{{2}})([T/ ].*)?");
        string digits = $"{match.Groups["year"]}{match.Groups["month"]}{match.Groups["day"]}";
        return Exactly(digits, ["yyyyMMdd"]);
    }

    private static DateTime? Month(string text) =>
        FirstOfPart(Find(text, $"{Year}({Gap}M|[-/])(?<part>[0-9]{{1,2}})|{Year}(?<part>[0-9]{{2}})"), MonthsInYear)
        ?? FirstOfPart(Find(text, $"(?<part>[0-9]{{1,2}})[-/]{Year}"), MonthsInYear)
        ?? Exactly(text, MonthFormats);

    private static DateTime? Week(string text)
    {
        Match match = Find(text, $"{Year}{Gap}W(?<week>[0-9]{{1,2}})");
        if (!match.Success)
            return null;
        int year = Number(match, "year");
        int week = Number(match, "week");
        return week >= 1 && week <= ISOWeek.GetWeeksInYear(year)
            ? ISOWeek.ToDateTime(year, week, DayOfWeek.Monday)
            : null;
    }

    private static DateTime? PartOfYear(string text, int parts, string letter) =>
        FirstOfPart(Find(text, $"{Year}{Gap}{letter}(?<part>[1-4])|{letter}(?<part>[1-4]){Gap}{Year}"), parts);

    private static DateTime? FirstOfPart(Match match, int parts)
    {
        int part = match.Success ? Number(match, "part") : 0;
        return part >= 1 && part <= parts ? FirstOfYear(match)?.AddMonths((part - 1) * MonthsInYear / parts) : null;
    }

    private static DateTime? FirstOfYear(Match match) =>
        match.Success ? new DateTime(Number(match, "year"), 1, 1) : null;

    private static DateTime? Exactly(string text, string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
            ? date
            : null;

    private static Match Find(string text, string pattern) =>
        Regex.Match(text, $"^({pattern})$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);

    private static int Number(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);
}
