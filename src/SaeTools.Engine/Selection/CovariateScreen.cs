using SaeTools.Engine.Formulas;

namespace SaeTools.Engine.Selection;

/// <summary>The first stage of a search: the best choice by AIC or BIC, which drop noise covariates where xGAIC keeps them.</summary>
internal sealed class CovariateScreen(CandidateScorer scorer, Criterion criterion, int? threads, RunContext context)
{
    private const int MostForExhaustive = 300;

    private readonly Dictionary<string, double> _scores = [];

    public Shape?[] Best(SearchSpace space)
    {
        List<Shape?[]> finalists = space.All(MostForExhaustive)
            ?? [Descend(space, space.Smallest()), Descend(space, space.Fullest())];
        Shape?[] best = Lowest(space, finalists).Choice;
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
            Shape?[] next = Lowest(space, [choice, .. space.Neighbours(choice)]).Choice;
            if (next == choice)
                return choice;
            choice = next;
        }
    }

    private (Shape?[] Choice, double Score) Lowest(SearchSpace space, List<Shape?[]> choices)
    {
        Formula[] formulas = [.. choices.Select(space.FormulaOf)];
        Formula[] fresh =
        [
            .. formulas.Where((formula, i) => space.IsValid(choices[i]) && !_scores.ContainsKey(formula.ToString())),
        ];
        int done = 0;
        double[] scores = Workers.Map(
            fresh,
            formula =>
            {
                context.Report("Screening covariates", (double)Interlocked.Increment(ref done) / fresh.Length);
                return scorer.Quick(formula).Value(criterion);
            },
            threads
        );
        foreach ((Formula formula, double score) in fresh.Zip(scores))
            _scores[formula.ToString()] = double.IsNaN(score) ? double.PositiveInfinity : score;
        return choices
            .Zip(formulas, (choice, formula) =>
                (choice, _scores.GetValueOrDefault(formula.ToString(), double.PositiveInfinity))
            )
            .MinBy(pair => pair.Item2);
    }
}
