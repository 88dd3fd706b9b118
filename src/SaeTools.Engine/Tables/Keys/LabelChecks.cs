namespace SaeTools.Engine.Tables;

/// <summary>Labels that are valid but probably not meant. They are used as given, and the user is told.</summary>
internal static class LabelChecks
{
    /// <summary>"North" beside "north." splits one group in two.</summary>
    /// <param name="labels">Distinct.</param>
    public static void WarnOfTwins(IEnumerable<string> labels, string column, RunContext context)
    {
        string[][] twins =
        [
            .. labels
                .GroupBy(label => KeyMatcher.Loosen(label).TrimEnd('.', ',', ';'))
                .Select(group => group.ToArray())
                .Where(group => group.Length > 1),
        ];
        if (twins.Length > 0)
            context.Warn(
                $"Column {Wording.Quote(column)} has labels that differ only in their spelling: "
                    + $"{Wording.FirstFew([.. twins.SelectMany(group => group)], 6)}. "
                    + "They count as different; if they are one, spell them alike."
            );
    }

    public static void WarnOfTotals(AreaTable table, RunContext context)
    {
        WarnOfShortYears(table, context);
        context.WarnAreas(
            TotalRows.Among(table.DistinctAreas),
            "named like a total",
            "A total distorts a fit of its parts: filter it out with Where-Object."
        );
    }

    /// <summary>The years 96 to 03 run backwards. They show as two runs that would meet at 100.</summary>
    public static void WarnOfShortYears(AreaTable table, RunContext context)
    {
        const int Century = 100;
        const int CensusInterval = 11;
        if (table.Periods is not { } periods)
            return;
        int?[] years =
        [
            .. Enumerable
                .Range(0, table.RowCount)
                .Select(periods.Label)
                .Distinct()
                .Select(TimeLine.WholeNumber)
                .Order(),
        ];
        if (years is not [int first and >= 0, .., int last and < Century] || first + Century - last > CensusInterval)
            return;
        (int? early, int? late) = years.Zip(years.Skip(1)).MaxBy(pair => pair.Second - pair.First);
        if (late - early > 2 * CensusInterval)
            context.Warn(
                $"The periods in {Wording.Quote(periods.Column.Name)} run from {first} to {early}, and then from "
                    + $"{late} to {last}. If they are years on both sides of 2000, that order is wrong: write them "
                    + "with four digits."
            );
    }
}
