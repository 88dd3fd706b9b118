using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// The user's targets: one number, a number for each group, or a column. None means the direct estimates' mean.
/// </summary>
public sealed record BenchmarkTargets(
    double? Number = null,
    IReadOnlyDictionary<string, double>? ByGroup = null,
    string? Column = null
)
{
    internal bool AreGiven => Number is not null || ByGroup is not null || Column is not null;

    /// <summary>The target of each group.</summary>
    internal double?[] Resolve(RowGroup[] groups, IReadOnlyList<SetCell> rows, RunContext context)
    {
        if (AreGiven && rows.DistinctBy(row => row.Indicator, StringComparer.OrdinalIgnoreCase).Skip(1).Any())
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "One -Target cannot serve several indicators. "
                    + "Benchmark one at a time, after Where-Object Indicator -eq <name>."
            );
        }
        if (Column is not null)
        {
            double[] values = RowGroup.Numbers(rows, Column, context);
            return [.. groups.Select(group => FromColumn(Column, group, values, rows))];
        }
        bool spansPeriods = groups
            .GroupBy(group => ByGroup is null ? null : group.Label, group => rows[group.Members[0]].Moment)
            .Any(moments => moments.Distinct().Count() > 1);
        if (AreGiven && spansPeriods)
            context.Warn("Every period is moved to the same -Target. For a target of each period, name a column.");
        return ByGroup is null ? [.. groups.Select(_ => Number)] : FromEntries(ByGroup, groups, context);
    }

    private static double?[] FromEntries(
        IReadOnlyDictionary<string, double> entries,
        RowGroup[] groups,
        RunContext context
    )
    {
        string[] keys = [.. entries.Keys];
        string[] labels = [.. groups.Select(group => group.Label).Distinct()];
        int[] partners = KeyMatcher.Match(labels, keys);
        string[] without = [.. labels.Where((_, i) => partners[i] < 0)];
        if (without.Length > 0)
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"-Target has no entry for {Wording.FirstFew(without)}. "
                    + $"Give one for each value of -Group; its keys are {Wording.FirstFew(keys)}."
            );
        }
        string[] unused = [.. KeyMatcher.Unmatched(partners, keys.Length).Select(k => keys[k])];
        if (unused.Length > 0)
            context.Warn($"-Target has entries that match no group: {Wording.FirstFew(unused)}.");
        Dictionary<string, double> byLabel = labels
            .Zip(partners, (label, k) => (label, entries[keys[k]]))
            .ToDictionary();
        return [.. groups.Select(group => (double?)byLabel[group.Label])];
    }

    private static double? FromColumn(string column, RowGroup group, double[] values, IReadOnlyList<SetCell> rows)
    {
        int[] filled = Array.FindAll(group.Members, i => !double.IsNaN(values[i]));
        if (filled.Length == 0)
        {
            SetCell member = rows[group.Members[0]];
            string complaint = $"leaves the group {Wording.Quote(group.Name)} without a target. Fill it in";
            throw member.Table.Invalid(column, member.Row, complaint);
        }
        double target = values[filled[0]];
        int other = filled.FirstOrDefault(i => values[i] != target, -1);
        if (other < 0)
            return target;
        SetCell first = rows[filled[0]];
        throw rows[other]
            .Table.Invalid(
                column,
                rows[other].Row,
                $"differs from the target in {first.Table.Place(first.Row)} of the same group. "
                    + "Give a group one target, or check -Group"
            );
    }
}
