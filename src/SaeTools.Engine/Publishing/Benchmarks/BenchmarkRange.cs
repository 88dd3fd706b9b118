using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Publishing;

/// <summary>Notices estimates that a benchmark pushes where the indicator cannot be.</summary>
internal static class BenchmarkRange
{
    /// <param name="moved">Each row's estimate after the benchmark.</param>
    public static void Check(SetCell[] rows, double[] moved, RunContext context)
    {
        for (int i = 0; i < rows.Length; i++)
            RequireDomain(rows[i], moved[i]);
        foreach (IGrouping<string, int> indicator in Enumerable.Range(0, rows.Length).GroupBy(i => rows[i].Indicator))
        {
            // Without a transformation, only the direct estimates say what kind of figure it is.
            double[] direct = [.. indicator.Select(i => rows[i].Set.Direct[rows[i].Cell]).Where(double.IsFinite)];
            if (direct.Length == 0 || direct.Min() < 0)
                continue;
            bool isShare = direct.Max() <= 1;
            bool IsOutside(double value) => value < 0 || (isShare && value > 1);
            context.WarnAreas(
                [
                    .. indicator
                        .Where(i => IsOutside(moved[i]) && !IsOutside(rows[i].Estimate))
                        .Select(i => rows[i].Name),
                ],
                $"that the benchmark pushes {(isShare ? "outside [0, 1]" : "below 0")}",
                $"No direct estimate of {Wording.Quote(indicator.Key)} lies there. "
                    + "Check the target, or use another -Method."
            );
        }
    }

    private static void RequireDomain(SetCell row, double moved)
    {
        Transform transform = row.Set.ScaleOf(row.Cell);
        if (transform.IsOutside(moved) || (transform.IsOnEdge(moved) && moved != row.Estimate))
        {
            string scale = row.Set.Origin is ModelRun { Problem.Spec.Family: not Family.Normal and var family }
                ? $"-Family {family}"
                : $"-Transform {transform.Kind}";
            throw new SaeException(
                ErrorId.InvalidNumber,
                $"Benchmarking would take area {Wording.Quote(row.Name)} to {Wording.Number(moved)}, "
                    + $"outside what {scale} allows. Check the target, or use another -Method."
            );
        }
    }
}
