using SaeTools.Engine.Models;
using SaeTools.Engine.Selection;

namespace SaeTools.Engine.Tests;

/// <summary>The stepwise screen on enough areas for rough fits.</summary>
public class ScreenTests
{
    private const int Areas = 600;
    private const string Covariates = "x1 + x2 + x3 + x4 + x5 + x6 + x7 + x8 + x9";

    [Theory]
    [InlineData(1, "", Criterion.Bic, new[] { Shape.Linear, Shape.Monotone, Shape.Spline })]
    [InlineData(2, "", Criterion.Aic, new[] { Shape.Linear, Shape.Spline })]
    [InlineData(3, " + (1 | region)", Criterion.Bic, new[] { Shape.Linear })]
    public void It_ends_where_full_fits_of_every_step_end(int seed, string groups, Criterion criterion, Shape[] shapes)
    {
        Formula full = Formula.Parse($"y ~ {Covariates}{groups}");
        (CandidateScorer scorer, SearchSpace space) = Prepare(Draw(seed), full, shapes);
        Dictionary<string, double> scores = [];
        double Score(Shape?[] choice)
        {
            Formula formula = space.FormulaOf(choice);
            if (!scores.TryGetValue($"{formula}", out double score))
                scores[$"{formula}"] = score = scorer.Quick(formula).Value(criterion);
            return score;
        }
        Shape?[] Descend(Shape?[] choice)
        {
            Shape?[] next = space.Neighbours(choice).Prepend(choice).MinBy(Score)!;
            return next == choice ? choice : Descend(next);
        }
        Shape?[][] ends = [Descend(space.Smallest()), Descend(space.Fullest())];

        Shape?[] best = new CovariateScreen(scorer, criterion, threads: 2, new RunContext()).Best(space);

        Assert.Null(space.All(300));
        Assert.Equal(ends.Min(Score), Score(best), 1e-6);
        Assert.Equal(ends.MinBy(Score)!.Select(shape => shape is null), best.Select(shape => shape is null));
    }

    [Theory]
    [InlineData("y ~ s(x1) + x2", "y ~ s(x1) + s(x2) + x3", 0.5)]
    [InlineData("y ~ x1 + x2", "y ~ mono(x1) + mono(x2)", 15)]
    [InlineData("y ~ x1 + (1 | region)", "y ~ x1 + x2 + (1 | region)", 0.5)]
    [InlineData("y ~ x1 + (1 | region)", "y ~ s(x1) + (1 | region)", 0.5)]
    public void A_rough_fit_scores_nearly_as_the_full_one(string present, string changed, double tolerance)
    {
        Formula formula = Formula.Parse(changed);
        CandidateScorer scorer = Prepare(Draw(4), formula, [Shape.Linear]).Scorer;
        FitSummary full = scorer.Summary(formula)!;

        FitSummary rough = scorer.Summary(formula, scorer.Summary(Formula.Parse(present)))!;

        Assert.Equal(full.Bic, rough.Bic, tolerance);
        Assert.NotEqual(full.LogLikelihood, rough.LogLikelihood);
    }

    private static (CandidateScorer Scorer, SearchSpace Space) Prepare(Table table, Formula full, Shape[] shapes)
    {
        var context = new RunContext();
        var estimator = new UnivariateEstimator(table, full.Response, new ModelOptions(), context, null);
        Observations observations = Indicator.Observe(estimator.Response, estimator.Covariates.Complete([full]));
        return (
            new CandidateScorer(estimator, observations, new SelectionOptions(), context),
            new SearchSpace(full, new HashSet<string>(), shapes, estimator.Covariates, observations)
        );
    }

    /// <summary>Correlated covariates: two curves, a strong line, two weak ones and noise.</summary>
    private static Table Draw(int seed)
    {
        var draws = new Draws(seed);
        double[] common = draws.Uniforms(Areas);
        double[][] x = [.. Enumerable.Range(0, 9).Select(_ => common.Map(shared => shared / 2 + draws.Uniform()))];
        double[] v = draws.Uniforms(Areas, 0.3, 3);
        double[] region = [.. Enumerable.Range(0, Areas).Select(d => d % 20.0)];
        double Mean(int d) =>
            2 * Math.Sin(4 * x[0][d]) + Math.Pow(x[1][d], 3) + 2 * x[2][d] + 0.5 * (x[3][d] + x[4][d]);
        double[] y =
        [
            .. Enumerable.Range(0, Areas).Select(d => Mean(d) + Math.Sin(region[d]) / 2 + draws.Normal(0.5 + v[d])),
        ];
        return TableOf([("y", y), ("y_var", v), ("region", region), .. x.Select((column, j) => ($"x{j + 1}", column))]);
    }
}
