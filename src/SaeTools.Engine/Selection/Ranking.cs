using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Selection;

/// <summary>
/// Orders scored candidates. The first is the one selected; those that could not be fitted come last.
/// </summary>
internal static class Ranking
{
    /// <summary>A smaller difference is rounding: a spline that came out straight is the line.</summary>
    private const double Rounding = 1e-6;

    public static CandidateScore[] Of(IReadOnlyList<CandidateScore> scores, Criterion criterion)
    {
        CandidateScore[] fitted =
        [
            .. scores.Where(score => score.Failure is null).OrderBy(score => score.Value(criterion)),
        ];
        CandidateScore[] failed = [.. scores.Where(score => score.Failure is not null)];
        if (fitted.Length == 0)
        {
            SaeException failure = failed[0].Failure!;
            throw new SaeException(
                failure.Id,
                $"None of the candidates could be fitted. For '{failed[0].Formula}': {failure.Message}"
            );
        }
        if (fitted.Length > 1 && AreTied(fitted[0], fitted[1], criterion))
        {
            if (IsSimpler(fitted[1], fitted[0]))
                (fitted[0], fitted[1]) = (fitted[1], fitted[0]);
            string closeness = criterion is Criterion.Aic or Criterion.Bic
                ? "Tied with"
                : "Within the Monte Carlo error of";
            string tie = $"{closeness} '{fitted[1].Formula}', and selected as the simpler.";
            fitted[0] = fitted[0] with { Note = $"{tie} {fitted[0].Note}".TrimEnd() };
        }
        return [.. fitted.Select((score, i) => score with { Rank = i + 1 }), .. failed];
    }

    /// <summary>Without a bootstrap the Monte Carlo errors are NaN, and only rounding is noise.</summary>
    private static bool AreTied(CandidateScore best, CandidateScore second, Criterion criterion)
    {
        double monteCarloError = double.MaxNumber(best.MonteCarloError, second.MonteCarloError);
        return second.Value(criterion) - best.Value(criterion) < double.MaxNumber(Rounding, monteCarloError);
    }

    private static bool IsSimpler(CandidateScore one, CandidateScore other) =>
        Math.Abs(one.ParameterCount - other.ParameterCount) > Rounding
            ? one.ParameterCount < other.ParameterCount
            : Flexibility(one.Formula) < Flexibility(other.Formula);

    /// <summary>The shapes are numbered from the stiffest.</summary>
    private static int Flexibility(Formula formula) => formula.Terms.Sum(term => (int)term.Shape);
}
