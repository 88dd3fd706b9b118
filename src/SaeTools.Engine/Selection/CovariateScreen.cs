using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Selection;

/// <summary>
/// The first stage of a search: the best choice by AIC or BIC, which drop noise covariates where xGAIC keeps them.
/// </summary>
internal sealed class CovariateScreen(CandidateScorer scorer, Criterion criterion, int? threads, RunContext context)
{
    private const int MostForExhaustive = 300;

    private readonly Dictionary<string, double> _scores = [];

    public Shape?[] Best(SearchSpace space)
    {
        List<Shape?[]> finalists = space.All(MostForExhaustive)
            ?? [Descend(space, space.Smallest()), Descend(space, space.Fullest())];
        Shape?[] best = Lowest(space, finalists);
        context.Note(
            $"The screen fitted {Wording.Count(_scores.Count, "model")}; the best is '{space.FormulaOf(best)}'."
        );
        return best;
    }

    /// <summary>Stepwise: the best change of one term, until none helps.</summary>
    private Shape?[] Descend(SearchSpace space, Shape?[] choice)
    {
        while (true)
        {
            // The present choice comes first, so it wins a tie.
            Shape?[] next = Lowest(space, [choice, .. space.Neighbours(choice)]);
            if (next == choice)
                return choice;
            choice = next;
        }
    }

    private Shape?[] Lowest(SearchSpace space, List<Shape?[]> choices)
    {
        IEnumerable<Formula> valid = choices.Where(space.IsValid).Select(space.FormulaOf);
        Score([.. valid.Where(formula => !_scores.ContainsKey(formula.ToString()))]);
        double ScoreOf(Shape?[] choice) =>
            _scores.GetValueOrDefault(space.FormulaOf(choice).ToString(), double.PositiveInfinity);
        return choices.MinBy(ScoreOf)!;
    }

    /// <summary>A model that cannot be fitted scores worst.</summary>
    private void Score(Formula[] formulas)
    {
        int done = 0;
        double Fit(Formula formula)
        {
            context.Report("Screening covariates", (double)Interlocked.Increment(ref done) / formulas.Length);
            return scorer.Quick(formula).Value(criterion);
        }
        foreach ((Formula formula, double score) in formulas.Zip(Workers.Map(formulas, Fit, threads)))
            _scores[formula.ToString()] = double.IsNaN(score) ? double.PositiveInfinity : score;
    }
}
