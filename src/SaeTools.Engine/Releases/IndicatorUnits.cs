using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Releases;

/// <summary>The unit that all figures of an indicator share.</summary>
internal static class IndicatorUnits
{
    private const string Percent = "%";

    /// <summary>What the fit's -Per implies; null without it.</summary>
    public static string? Implied(SetCell row)
    {
        bool isRate = row.Set.Fits.First().Origin.Family == Family.Poisson;
        return row.Set.Origin.Per switch
        {
            1 => null,
            100 when !isRate => Percent,
            double per => Phrasebook.English.Say("unit.per", ("count", per)),
        };
    }

    /// <summary>A share times a population is a number of people, which must not be shown as a percentage.</summary>
    public static void RequireOne(SetCell[] rows, string? unit, double multiplier)
    {
        static bool IsWeightedTotal(SetCell row) =>
            row.Set.Origin is AggregateRun { Statistic: AggregateStatistic.Total, Columns.Weight: not null };
        bool IsRelative(SetCell row) => unit == Percent || multiplier > 1 || row.Set.Origin.Per != 1;
        if (!rows.Any(IsWeightedTotal) || !rows.Any(row => !IsWeightedTotal(row) && IsRelative(row)))
            return;
        throw new SaeException(
            ErrorId.InvalidArgument,
            $"The totals of {Wording.Quote(rows[0].Indicator)} are counts, which cannot share the unit or the "
                + "-Multiplier of its shares or rates. Release the totals on their own, or sum with -Statistic Mean."
        );
    }
}
