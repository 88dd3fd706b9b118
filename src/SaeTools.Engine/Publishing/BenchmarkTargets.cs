using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>The user's targets: one number, a number for each group, or a column. None means the direct estimates' mean.</summary>
public sealed record BenchmarkTargets(
    double? Number = null,
    IReadOnlyDictionary<string, double>? ByGroup = null,
    string? Column = null
)
{
    internal bool AreGiven => Number is not null || ByGroup is not null || Column is not null;

    /// <summary>The target of each group, whose rows of the table are given.</summary>
    internal double?[] Resolve(string[] groups, int[][] rows, AreaTable table, RunContext context)
    {
        if (ByGroup is not null)
        {
            string[] keys = [.. ByGroup.Keys];
            int[] partners = KeyMatcher.Match(groups, keys);
            string[] without = [.. groups.Where((_, g) => partners[g] < 0)],
                unused = [.. KeyMatcher.Unmatched(partners, keys.Length).Select(k => keys[k])];
            if (without.Length > 0)
                throw new SaeException(
                    ErrorId.InvalidArgument,
                    $"-Target has no entry for {Wording.FirstFew(without)}. Give one for each value of -Group; its keys are {Wording.FirstFew(keys)}."
                );
            if (unused.Length > 0)
                context.Warn($"-Target has entries that match no group: {Wording.FirstFew(unused)}.");
            return [.. partners.Select(k => (double?)ByGroup[keys[k]])];
        }
        if (Column is null)
            return [.. groups.Select(_ => Number)];

        double[] values = table.Numbers(Column, context);
        return
        [
            .. rows.Select(
                (members, g) =>
                {
                    int first = members.FirstOrDefault(row => !double.IsNaN(values[row]), -1);
                    if (first < 0)
                        throw table.Invalid(
                            Column,
                            members[0],
                            $"leaves the group {Wording.Quote(groups[g])} without a target. Fill it in"
                        );
                    int other = members.FirstOrDefault(
                        row => !double.IsNaN(values[row]) && values[row] != values[first],
                        -1
                    );
                    return other < 0
                        ? (double?)values[first]
                        : throw table.Invalid(
                            Column,
                            other,
                            $"differs from the target in {table.Place(first)} of the same group. Give a group one target, or check -Group"
                        );
                }
            ),
        ];
    }
}
