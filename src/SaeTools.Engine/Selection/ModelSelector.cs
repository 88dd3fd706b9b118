using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.Spline;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Selection;

/// <summary>Ranks candidate models, and fits the winner as Invoke-FayHerriot would.</summary>
public sealed class ModelSelector
{
    private readonly UnivariateEstimator _estimator;
    private readonly Observations _observations;
    private readonly CandidateScorer _scorer;
    private readonly FitMethod _method;
    private readonly SelectionOptions _options;
    private readonly RunContext _context;

    private ModelSelector(
        Table input,
        IReadOnlyList<Formula> formulas,
        ModelOptions model,
        SelectionOptions options,
        RunContext context
    )
    {
        if (formulas.FirstOrDefault(formula => !ColumnNames.Same(formula.Response, formulas[0].Response)) is { } other)
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"'{formulas[0]}' and '{other}' have different responses, so their criteria cannot be compared. Select for one response at a time."
            );
        (_estimator, _method, _options, _context) = (
            new UnivariateEstimator(input, formulas[0].Response, model, context),
            model.Method,
            options,
            context
        );
        bool[] complete = _estimator.Covariates.Complete(formulas);
        _observations = Indicator.Observe(_estimator.Response, complete);
        context.WarnAreas(
            _estimator.Covariates.Table.AreasWhere(row =>
                !complete[row] && !double.IsNaN(_estimator.Response.Scaled[row])
            ),
            "without a covariate that some candidate uses",
            "They are left out of every candidate's score."
        );
        _scorer = new CandidateScorer(_estimator.Covariates, _observations, options, context);
    }

    public IReadOnlyList<CandidateScore> Scores { get; private set; } = [];

    public static ModelSelector Compare(
        Table input,
        IReadOnlyList<Formula> candidates,
        ModelOptions model,
        SelectionOptions options,
        RunContext context
    )
    {
        var selector = new ModelSelector(input, candidates, model, options, context);
        selector.Rank(candidates);
        return selector;
    }

    /// <summary>The screen picks the covariates, and then the criterion ranks their shapes.</summary>
    public static ModelSelector Search(
        Table input,
        Formula formula,
        ModelOptions model,
        SelectionOptions options,
        RunContext context
    )
    {
        (Formula full, HashSet<string> required) = WithIncluded(formula, options.Include, input);
        var selector = new ModelSelector(input, [full], model, options, context);
        var space = new SearchSpace(
            full,
            required,
            options.Shapes,
            selector._estimator.Covariates,
            selector._observations
        );
        var screen = new CovariateScreen(
            selector._scorer,
            options.Screen ?? Criterion.Bic,
            options.Replicates.Threads,
            context
        );
        SearchSpace shapes = space.ShapesOf(options.Screen is null ? space.Fullest() : screen.Best(space));

        // Too many shapes to bootstrap: the screen's best, its neighbours and the plainest.
        List<Shape?[]> choices = shapes.All(Limits.ShapeCandidates)
            ?? (screen.Best(shapes) is var best ? [shapes.Smallest(), best, .. shapes.Neighbours(best)] : []);
        selector.Rank([.. choices.Select(shapes.FormulaOf)]);
        return selector;
    }

    public EstimateSet FitWinner()
    {
        EstimateSet winner = _estimator.FayHerriot(Scores[0].Formula);
        winner.Origin.Candidates = Scores;
        return winner;
    }

    /// <summary>A name in -Include means the formula's terms in that column alone; any other term is added.</summary>
    private static (Formula, HashSet<string>) WithIncluded(Formula formula, IReadOnlyList<string> include, Table input)
    {
        List<Term> terms = [.. formula.Terms];
        HashSet<string> required = [];
        foreach (string text in include)
        {
            IReadOnlyList<Term> asked = input.Find(text) is null
                ? Formula.Parse($"{ColumnReference.Quoted(formula.Response)} ~ {text}").Terms
                : [new Term([new Variable(new ColumnReference(text))])];
            foreach (Term term in asked)
            {
                Term[] matches = [.. terms.Where(own => own.Key == term.Key)];
                if (
                    matches.Length == 0
                    && term is { Shape: Shape.Linear, Variables: [{ Expression: ColumnReference column }] }
                )
                    matches =
                    [
                        .. terms.Where(own =>
                            own.Variables is [Variable only]
                            && only.Expression.Columns.All(name => ColumnNames.Same(name, column.Name))
                        ),
                    ];
                if (matches.Length == 0)
                    terms.AddRange(matches = [term]);
                required.UnionWith(
                    terms.Where(own => matches.Any(match => match.Contains(own))).Select(own => own.Key)
                );
            }
        }
        // Parsed again, so that the added terms meet the rules of a formula.
        return (Formula.Parse(new Formula(formula.Response, terms, formula.HasIntercept).ToString()), required);
    }

    private void Rank(IReadOnlyList<Formula> formulas)
    {
        Formula[] candidates = [.. formulas.DistinctBy(formula => formula.ToString())];
        if (candidates.Any(formula => formula.Shape == Shape.Spline))
            SplineModel.RequireMethod(_method, "leave out the splines with -Shape Linear, Monotone");
        Scores = Ranking.Of(
            [
                .. candidates.Select(
                    (formula, i) =>
                        _options.Criterion is Criterion.Aic or Criterion.Bic
                            ? _scorer.Quick(formula)
                            : _scorer.Full(formula, $"Scoring model {i + 1} of {candidates.Length}: {formula}")
                ),
            ],
            _options.Criterion
        );

        string[] failed =
        [
            .. Scores.Where(score => score.Failure is not null).Select(score => score.Formula.ToString()),
        ];
        if (failed.Length > 0)
            _context.Warn(
                $"{Wording.Count(failed.Length, "candidate")} could not be fitted ({Wording.FirstFew(failed, 3)}). The ranking's Note says why."
            );
        _context.Note($"Selected '{Scores[0].Formula}'. {Scores[0].Note}");
    }
}
