using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>
/// The user's targets: one number, a number for each group, a column or a table. None means the direct estimates' mean.
/// </summary>
public sealed record BenchmarkTargets(
    double? Number = null,
    IReadOnlyDictionary<string, double>? ByGroup = null,
    string? Column = null,
    Table? Table = null
)
{
    private const string Target = "-Target";
    private const string TargetError = "-TargetStandardError";

    /// <summary>Given in one of the first three ways. Beside a table, its column may be one of that table.</summary>
    public BenchmarkTargets? StandardErrors { get; init; }

    internal bool AreGiven => Number is not null || ByGroup is not null || Column is not null || Table is not null;

    /// <summary>The target of each group, if they are given. An exact one has a variance of 0.</summary>
    internal GroupFigure[]? Resolve(RowGroup[] groups, Grouping grouping, SetCell[] rows, RunContext context)
    {
        if (!AreGiven)
        {
            return StandardErrors is null
                ? null
                : throw Refusal(
                    $"{TargetError} needs a {Target}. The default one has the direct estimates' errors already."
                );
        }
        string? errorsInTable = StandardErrors?.Column is { } name ? Table?.Find(name)?.Name : null;
        GroupFigure[] targets = Table is null
            ? FromValues(groups, grouping, rows, context)
            : FromTable(new GroupFigures(Table, Target, errorsInTable, context), groups, grouping, rows, context);
        if (StandardErrors is null || errorsInTable is not null)
            return targets;

        double[] errors = StandardErrors.Values(TargetError, groups, rows, context);
        int bad = Array.FindIndex(errors, error => error < 0);
        return bad < 0
            ? [.. targets.Zip(errors, (target, error) => target with { Variance = error * error })]
            : throw new SaeException(
                ErrorId.NegativeVariance,
                $"The {TargetError} of {Wording.Quote(groups[bad].Name)} is negative. Make it 0 for an exact target."
            );
    }

    private GroupFigure[] FromValues(RowGroup[] groups, Grouping grouping, SetCell[] rows, RunContext context)
    {
        bool hasSeveral = rows.DistinctBy(row => row.Indicator, StringComparer.OrdinalIgnoreCase).Skip(1).Any();
        if (hasSeveral && !grouping.JoinsIndicators)
        {
            throw Refusal(
                $"One {Target} cannot serve several indicators. Give a table with a column for each, "
                    + "or benchmark one at a time, after Where-Object Indicator -eq <name>."
            );
        }
        // That the categories of each area make up a whole is meant for every period.
        if (Column is null && !(grouping.IsByArea && Number is not null))
            WarnIfPeriodsShare(groups, group => ByGroup is null ? null : group.Label, rows, context);
        return Array.ConvertAll(Values(Target, groups, rows, context), value => new GroupFigure(value, 0));
    }

    private GroupFigure[] FromTable(
        GroupFigures table,
        RowGroup[] groups,
        Grouping grouping,
        SetCell[] rows,
        RunContext context
    )
    {
        GroupFigure[] targets = table.Match(groups, grouping, rows);
        string[] GroupsWhere(Func<GroupFigure, bool> test) =>
            [.. groups.Where((_, g) => test(targets[g])).Select(group => group.Name).Distinct()];
        if (GroupsWhere(target => double.IsNaN(target.Value)) is [_, ..] without)
        {
            throw Refusal(
                $"{Target} has no figure for {Wording.FirstFew(without)}. Give each group a row, with its label in "
                    + "the column Area or in one named as in -Group, or filter those groups out."
            );
        }
        if (!table.HasPeriods)
            WarnIfPeriodsShare(groups, group => group.Label, rows, context);
        bool tableHasErrors = table.HasErrors && (StandardErrors is null || StandardErrors.Column is not null);
        if (tableHasErrors && GroupsWhere(target => double.IsNaN(target.Variance)) is [_, ..] exact)
            context.Warn($"{Target} has no sampling error for {Wording.FirstFew(exact)}, so those are taken as exact.");
        return Array.ConvertAll(targets, target => target with { Variance = double.MaxNumber(0, target.Variance) });
    }

    /// <summary>The number of each group, from a number, a hashtable or a column.</summary>
    private double[] Values(string parameter, RowGroup[] groups, SetCell[] rows, RunContext context)
    {
        if (ByGroup is not null)
            return FromEntries(parameter, ByGroup, groups, context);
        if (Column is null)
            return Array.ConvertAll(groups, _ => Number!.Value);
        double[] values = RowGroup.Numbers(rows, Column, context);
        string what = parameter == Target ? "target" : "standard error";
        return Array.ConvertAll(groups, group => FromColumn(what, Column, group, values, rows));
    }

    private static void WarnIfPeriodsShare(
        RowGroup[] groups,
        Func<RowGroup, string?> targetOf,
        SetCell[] rows,
        RunContext context
    )
    {
        if (groups.GroupBy(targetOf, group => rows[group.Members[0]].Moment).Any(all => all.Distinct().Count() > 1))
        {
            context.Warn(
                $"Every period is moved to the same {Target}. "
                    + "For a target of each period, name a column, or give a table with the periods."
            );
        }
    }

    private static double[] FromEntries(
        string parameter,
        IReadOnlyDictionary<string, double> entries,
        RowGroup[] groups,
        RunContext context
    )
    {
        string[] keys = [.. entries.Keys];
        int[] partners = KeyMatcher.MatchEach([.. groups.Select(group => group.Label)], keys);
        string[] without = [.. groups.Where((_, g) => partners[g] < 0).Select(group => group.Label).Distinct()];
        if (without.Length > 0)
        {
            throw Refusal(
                $"{parameter} has no entry for {Wording.FirstFew(without)}. "
                    + $"Give one for each value of -Group; its keys are {Wording.FirstFew(keys)}."
            );
        }
        string[] unused = [.. KeyMatcher.Unmatched(partners, keys.Length).Select(k => keys[k])];
        if (unused.Length > 0)
            context.Warn($"{parameter} has entries that match no group: {Wording.FirstFew(unused)}.");
        return Array.ConvertAll(partners, k => entries[keys[k]]);
    }

    private static double FromColumn(string what, string column, RowGroup group, double[] values, SetCell[] rows)
    {
        int[] filled = Array.FindAll(group.Members, i => !double.IsNaN(values[i]));
        if (filled.Length == 0)
        {
            SetCell member = rows[group.Members[0]];
            string complaint = $"leaves the group {Wording.Quote(group.Name)} without a {what}. Fill it in";
            throw member.Table.Invalid(column, member.Row, complaint);
        }
        double value = values[filled[0]];
        int other = filled.FirstOrDefault(i => values[i] != value, -1);
        if (other < 0)
            return value;
        SetCell first = rows[filled[0]];
        throw rows[other]
            .Table.Invalid(
                column,
                rows[other].Row,
                $"differs from the {what} in {first.Table.Place(first.Row)} of the same group. "
                    + $"Give a group one {what}, or check -Group"
            );
    }

    private static SaeException Refusal(string message) => new(ErrorId.InvalidArgument, message);
}
