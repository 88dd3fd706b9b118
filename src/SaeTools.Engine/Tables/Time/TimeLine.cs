using System.Globalization;
using System.Numerics;

namespace SaeTools.Engine.Tables;

/// <summary>Periods counted in their own steps from the earliest.</summary>
/// <param name="Steps">One for each label.</param>
/// <param name="Unit">The length of a step, in words: "1", "3 months", "7 days".</param>
/// <param name="Moments">One for each label: the same for the same period, however it is written.</param>
internal sealed record TimeLine(int[] Steps, string Unit, string[] Moments)
{
    private const int MonthsInYear = 12;
    private const int ShortestMonth = 28;

    /// <summary>
    /// Null unless the labels are all whole numbers, or all of one of <see cref="PeriodText.Forms"/>.
    /// </summary>
    public static TimeLine? Of(IReadOnlyList<string> labels)
    {
        foreach (PeriodForm form in PeriodText.Forms)
        {
            DateTime[] starts =
            [
                .. labels.Select(form.Invoke).TakeWhile(start => start is not null).OfType<DateTime>(),
            ];
            if (starts.Length == labels.Count)
                return OfDates(starts);
        }
        int[] numbers = [.. labels.Select(WholeNumber).OfType<int>()];
        if (numbers.Length < labels.Count)
            return null;
        string[] moments = [.. numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))];
        return new TimeLine(FromEarliest(numbers), "1", moments);
    }

    /// <summary>Small enough that the difference of two is an int.</summary>
    public static int? WholeNumber(string label) =>
        double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsInteger(number)
        && Math.Abs(number) <= int.MaxValue / 2
            ? (int)number
            : null;

    private static TimeLine OfDates(DateTime[] dates)
    {
        string[] moments = [.. dates.Select(date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture))];
        int[] days = FromEarliest([.. dates.Select(date => DateOnly.FromDateTime(date).DayNumber)]);
        int[] months = FromEarliest([.. dates.Select(date => date.Year * MonthsInYear + date.Month)]);

        // Month ends, and reference days that shift a little, are still whole months apart.
        int[] sorted = [.. days.Distinct().Order()];
        bool areMonths =
            months.Distinct().Count() == sorted.Length
            && sorted.Zip(sorted.Skip(1)).All(pair => pair.Second - pair.First >= ShortestMonth);
        int[] counts = areMonths ? months : days;

        // A step of months divides the year, so that dates five years apart have a gap of 5, as the years would.
        int step = areMonths ? MonthsInYear : 0;
        foreach (int count in counts)
            step = (int)BigInteger.GreatestCommonDivisor(step, count);
        string unit = Wording.Count(step, areMonths ? "month" : "day");
        return new TimeLine([.. counts.Select(count => count / step)], unit, moments);
    }

    private static int[] FromEarliest(int[] times)
    {
        int earliest = times.Min();
        return [.. times.Select(time => time - earliest)];
    }
}
