using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Selection;

/// <summary>Orders scored candidates. The first is the one selected; those that could not be fitted come last.</summary>
internal static class Ranking
{
    public static CandidateScore[] Of(IReadOnlyList<CandidateScore> scores, Criterion criterion)
    {
        List<CandidateScore> fitted =
        [
            .. scores.Where(score => score.Failure is null).OrderBy(score => score.Value(criterion)),
        ];
        if (fitted.Count == 0)
            throw new SaeException(
                scores[0].Failure!.Id,
                $"None of the candidates could be fitted. For '{scores[0].Formula}': {scores[0].Failure!.Message}"
            );
        if (fitted is [CandidateScore best, CandidateScore second, ..])
        {
            // Without a bootstrap only rounding is noise: a spline that came out straight is the line.
            double noise = Math.Max(
                1e-6,
                double.MaxNumber(0, double.MaxNumber(best.MonteCarloError, second.MonteCarloError))
            );
            if (second.Value(criterion) - best.Value(criterion) < noise)
            {
                (CandidateScore simpler, CandidateScore other) = IsSimpler(second, best)
                    ? (second, best)
                    : (best, second);
                string note =
                    $"Within the Monte Carlo error of '{other.Formula}', and selected as the simpler. {simpler.Note}";
                (fitted[0], fitted[1]) = (simpler with { Note = note.TrimEnd() }, other);
            }
        }
        return
        [
            .. fitted.Select((score, i) => score with { Rank = i + 1 }),
            .. scores.Where(score => score.Failure is not null),
        ];
    }

    private static bool IsSimpler(CandidateScore a, CandidateScore b) =>
        Math.Abs(a.ParameterCount - b.ParameterCount) > 1e-6
            ? a.ParameterCount < b.ParameterCount
            : a.Formula.Terms.Sum(term => (int)term.Shape) < b.Formula.Terms.Sum(term => (int)term.Shape);
}
