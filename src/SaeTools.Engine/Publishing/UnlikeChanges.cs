using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Publishing;

/// <summary>Finds the changes between periods that may come from how the two figures were made.</summary>
internal static class UnlikeChanges
{
    /// <summary>Warns of them, and gives their indexes into the rows.</summary>
    public static int[] Find(SetCell[] rows, Baselines baselines, RunContext context)
    {
        Dictionary<EstimateSet, HashSet<int>> benchmarked = [];
        bool IsBenchmarked(SetCell row)
        {
            if (!benchmarked.TryGetValue(row.Set, out HashSet<int>? cells))
                benchmarked[row.Set] = cells = Benchmark.CellsIn(row.Set);
            return cells.Contains(row.Cell);
        }
        Dictionary<(string Area, string? Cell), bool> Members(SetCell row) =>
            row.Leaves.ToDictionary(leaf => (leaf.Area, leaf.Subgroup), IsBenchmarked);

        List<int> ofOtherAreas = [];
        List<int> halfBenchmarked = [];
        List<string> inOnePeriod = [];
        for (int i = 0; i < rows.Length; i++)
        {
            if (baselines.PartnerOf(i) is not { } partner || double.IsNaN(rows[i].Estimate - partner.Estimate))
                continue;
            Dictionary<(string Area, string? Cell), bool> now = Members(rows[i]);
            Dictionary<(string Area, string? Cell), bool> then = Members(partner);
            HashSet<(string Area, string? Cell)> unshared = [.. now.Keys];
            unshared.SymmetricExceptWith(then.Keys);
            inOnePeriod.AddRange(unshared.Select(member => member.Area));
            if (unshared.Count > 0)
                ofOtherAreas.Add(i);
            else if (now.Any(member => member.Value != then[member.Key]))
                halfBenchmarked.Add(i);
        }

        string Names(List<int> unlike) => Wording.FirstFew([.. unlike.Select(i => rows[i].Name).Distinct()]);
        if (ofOtherAreas.Count > 0)
        {
            context.Warn(
                $"The sums of {Names(ofOtherAreas)} hold other areas than in {baselines.Names[0]}, "
                    + "so their changes get no verdict. "
                    + $"The difference lies in {Wording.FirstFew([.. inOnePeriod.Distinct()])}. "
                    + "Give the fit a row for those areas in every period, even without a value, or filter them out."
            );
        }
        if (halfBenchmarked.Count > 0)
        {
            context.Warn(
                $"In the changes of {Names(halfBenchmarked)}, only one of the two periods was benchmarked, "
                    + "so they get no verdict. Benchmark both periods, or neither."
            );
        }
        return [.. ofOtherAreas, .. halfBenchmarked];
    }
}
