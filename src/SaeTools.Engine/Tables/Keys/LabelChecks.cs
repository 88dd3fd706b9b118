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

    public static void WarnOfTotals(AreaTable table, RunContext context) =>
        context.WarnAreas(
            TotalRows.Among(table.DistinctAreas),
            "named like a total",
            "A total distorts a fit of its parts: filter it out with Where-Object."
        );
}
