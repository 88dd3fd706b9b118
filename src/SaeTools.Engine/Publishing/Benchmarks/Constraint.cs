using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Publishing;

/// <summary>That one group meets its target. The sets that hold the group's rows share one instance.</summary>
internal sealed class Constraint(string name, BenchmarkMethod method, bool hasExactTarget)
{
    /// <summary>
    /// What earlier benchmarks made true of the rows and no step has undone, each with the group that keeps it true.
    /// Rows that were not received do not move, so it is enough that the mean of the others stays.
    /// </summary>
    /// <returns>Groups whose cells are indexes into the rows.</returns>
    public static (Constraint Constraint, BenchmarkGroup Group)[] Standing(SetCell[] rows)
    {
        if (Array.TrueForAll(rows, row => row.Set.Adjustments.Count == 0))
            return [];
        Dictionary<SetCell, int> indexOf = Enumerable.Range(0, rows.Length).ToDictionary(i => rows[i]);
        double[] estimate = Array.ConvertAll(rows, row => row.Estimate);
        var members =
            from set in rows.Select(row => row.Set).Distinct()
            let steps = set.Adjustments.OfType<Benchmark>().ToArray()
            let broken = steps.SelectMany(step => step.Broken).ToHashSet()
            from part in steps.SelectMany(step => step.Parts)
            where !broken.Contains(part.Constraint)
            from member in part.Cells.Zip(part.Shares, (cell, share) => (Row: new SetCell(set, cell), Share: share))
            where member.Share > 0 && indexOf.ContainsKey(member.Row)
            group (Index: indexOf[member.Row], member.Share) by part.Constraint;
        return [.. members.Select(group => (group.Key, group.Key.Keeping([.. group], rows, estimate)))];
    }

    private BenchmarkGroup Keeping((int Index, double Share)[] members, SetCell[] rows, double[] estimate)
    {
        double total = members.Sum(member => member.Share);
        int[] cells = Array.ConvertAll(members, member => member.Index);
        double[] shares = Array.ConvertAll(members, member => member.Share / total);
        var group = BenchmarkGroup.Of(name, cells, shares, method, rows);
        return group with { Target = group.Mean(estimate), HasExactTarget = hasExactTarget, IsKept = true };
    }
}

/// <summary>The cells that one set has in a constraint's group, with their shares of the whole group.</summary>
internal sealed record ConstraintPart(Constraint Constraint, int[] Cells, double[] Shares);
