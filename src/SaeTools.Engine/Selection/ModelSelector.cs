using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Selection;

/// <summary>Ranks candidate models, and fits the winner as Invoke-FayHerriot would.</summary>
public sealed class ModelSelector
{
    private readonly UnivariateEstimator _estimator;
    private readonly Observations _observations;
    private readonly CandidateScorer _scorer;
    private readonly SelectionOptions _options;
    private readonly RunContext _context;
    private readonly bool _isMixed;
    private readonly Criterion _criterion;

    private ModelSelector(
        Table input,
        IReadOnlyList<Formula> formulas,
        ModelOptions model,
        SelectionOptions options,
        RunContext context
    )
    {
        RequireOneResponse(formulas);
        FamilyArguments.Require(model);
        ModelSpec SpecOf(Formula formula) =>
            ModelSpec.Of([formula], model, options.Dependence) with
            {
                IsCandidate = true,
            };
        // A search may yet drop a curve, so the terms wait for the ranking.
        ModelSpec[] specs = [.. formulas.Select(SpecOf)];
        foreach (ModelSpec spec in specs)
            ModelRules.Require(spec.SharesEffects ? spec : spec with { Terms = [] });
        _estimator = new UnivariateEstimator(input, formulas[0].Response, model, context, options.Dependence);
        _options = options;
        _context = context;
        _isMixed = specs.Any(spec => spec.SharesEffects);
        _criterion = ChooseCriterion();

        bool[] complete = _estimator.Covariates.Complete(formulas);
        _observations = Indicator.Observe(_estimator.Response, complete);
        context.WarnAreas(
            _estimator.Covariates.Table.AreasWhere(row =>
                !complete[row] && !double.IsNaN(_estimator.Response.Scaled[row])
            ),
            "without a covariate that some candidate uses",
            "They are left out of every candidate's score."
        );
        _scorer = new CandidateScorer(_estimator, _observations, options, context);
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
        (Formula full, HashSet<string> required) = IncludedTerms.Add(formula, options.Include, input);
        var selector = new ModelSelector(input, [full], model, options, context);
        var space = new SearchSpace(
            full,
            required,
            selector.Shapes(),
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

        List<Shape?[]>? choices = shapes.All(Limits.ShapeCandidates);
        if (choices is null)
        {
            // Too many shapes to bootstrap: the plainest, the screen's best and its neighbours.
            Shape?[] best = screen.Best(shapes);
            choices = [shapes.Smallest(), best, .. shapes.Neighbours(best)];
        }
        selector.Rank([.. choices.Select(shapes.FormulaOf)]);
        return selector;
    }

    public EstimateSet FitWinner()
    {
        EstimateSet winner = _estimator.FayHerriot(Scores[0].Formula);
        winner.Origin.Candidates = Scores;
        return winner;
    }

    private static void RequireOneResponse(IReadOnlyList<Formula> formulas)
    {
        if (formulas.FirstOrDefault(formula => !ColumnNames.Same(formula.Response, formulas[0].Response)) is { } other)
        {
            throw new SaeException(
                ErrorId.InvalidFormula,
                $"'{formulas[0]}' and '{other}' have different responses, so their criteria cannot be compared. "
                    + "Select for one response at a time."
            );
        }
    }

    private Criterion ChooseCriterion()
    {
        if (!_isMixed)
            return _options.Criterion ?? Criterion.XGaic;
        if (_options.Criterion is not (null or Criterion.Aic or Criterion.Bic))
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                "xGAIC, cGAIC and yGAIC are for independent areas. "
                    + $"With {ModelFeature.SharedEffects.Name}, use -Criterion AIC or BIC."
            );
        }
        if (_options.Criterion is null)
            _context.Note($"Models with {ModelFeature.SharedEffects.Name} are ranked by AIC.");
        return _options.Criterion ?? Criterion.Aic;
    }

    /// <summary>Those asked for, but for monotone curves where the model cannot have them.</summary>
    private Shape[] Shapes()
    {
        Shape[] shapes = [.. _options.Shapes.Where(shape => !_isMixed || shape != Shape.Monotone)];
        if (shapes.Length > 0)
            return shapes;
        throw new SaeException(
            ErrorId.InvalidArgument,
            $"A monotone curve cannot be combined with {ModelFeature.SharedEffects.Name}. Use -Shape Linear, Spline."
        );
    }

    private void Rank(IReadOnlyList<Formula> formulas)
    {
        Formula[] candidates = [.. formulas.DistinctBy(formula => formula.ToString())];
        foreach (Formula candidate in candidates)
            ModelRules.Require(_estimator.SpecOf(candidate));
        CandidateScore Score(Formula formula, int index) =>
            _criterion is Criterion.Aic or Criterion.Bic
                ? _scorer.Quick(formula)
                : _scorer.Full(formula, $"Scoring model {index + 1} of {candidates.Length}: {formula}");
        Scores = Ranking.Of([.. candidates.Select(Score)], _criterion);

        string[] failed =
        [
            .. Scores.Where(score => score.Failure is not null).Select(score => score.Formula.ToString()),
        ];
        if (failed.Length > 0)
        {
            _context.Warn(
                $"{Wording.Count(failed.Length, "candidate")} could not be fitted ({Wording.FirstFew(failed, 3)}). "
                    + "The ranking's Note says why."
            );
        }
        _context.Note($"Selected '{Scores[0].Formula}'. {Scores[0].Note}");
    }
}
