using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Selection;

/// <summary>
/// Picks covariates by AIC or BIC. Shapes are searched too, or a covariate with a U-shaped effect would be dropped.
/// </summary>
internal sealed class CovariateScreen(CandidateScorer scorer, Criterion criterion, int? threads, RunContext context)
{
    private const int MostForExhaustive = 300;

    /// <summary>With up to so many direct estimates, several maxima are common, and a rough fit may miss one.</summary>
    private const int MostForFullFitsOnly = 500;

    /// <summary>So many of the likeliest winners are fitted first, since their scores rule out most others.</summary>
    private const int Favourites = 2;

    /// <summary>Of a variance, as that of three groups has.</summary>
    private const double FewestDegrees = 2;

    /// <summary>In deviance: what a drop may gain beyond that, as when a variance leaves its bound.</summary>
    private const double RiseDoubt = 0.1;

    /// <summary>By formula. A model that cannot be fitted has null, and scores worst.</summary>
    private readonly Dictionary<string, FitSummary?> _fits = [];

    /// <summary>The least score that each rough fit leaves likely, by formula.</summary>
    private readonly Dictionary<string, double> _floors = [];

    public Shape?[] Best(SearchSpace space)
    {
        List<Shape?[]> finalists = space.All(MostForExhaustive)
            ?? [Descend(space, space.Smallest()), Descend(space, space.Fullest())];
        FitInFull(finalists.Where(space.IsValid).Select(space.FormulaOf));
        Shape?[] best = Lowest(space, finalists);
        string count = Wording.Count(_fits.Keys.Union(_floors.Keys).Count(), "model");
        context.Note($"The screen fitted {count}; the best is '{space.FormulaOf(best)}'.");
        return best;
    }

    /// <summary>By how many parameters' worth of BIC a rough fit's score may be too high.</summary>
    private static double Doubt(Shape shape) =>
        shape switch
        {
            // Steps come and go at a small change of the variance.
            Shape.Monotone => 6,
            // A curve's degrees of freedom move with its variance, in which the likelihood is nearly flat.
            Shape.Spline => 0.5,
            _ => 0.1,
        };

    /// <summary>Stepwise: the best change of one term, until none helps.</summary>
    private Shape?[] Descend(SearchSpace space, Shape?[] choice)
    {
        if (space.IsValid(choice))
            FitInFull([space.FormulaOf(choice)]);
        while (true)
        {
            // The present choice comes first, so it wins a tie.
            List<Shape?[]> choices = [choice, .. space.Neighbours(choice)];
            Formula[] neighbours = [.. choices.Skip(1).Select(space.FormulaOf)];
            FitContenders(neighbours, space.FormulaOf(choice));

            // A rough fit can miss a spline's highest maximum, which must not end the search early.
            if (Lowest(space, choices) == choice)
                FitInFull(neighbours.Where(formula => formula.Shape == Shape.Spline));

            Shape?[] next = Lowest(space, choices);
            if (next == choice)
                return choice;
            choice = next;
        }
    }

    /// <summary>Fits in full those that a rough fit does not show to be worse than the best.</summary>
    private void FitContenders(Formula[] neighbours, Formula present)
    {
        if (_fits.GetValueOrDefault(present.ToString()) is not { Values: > MostForFullFitsOnly } nearby)
        {
            FitInFull(neighbours);
            return;
        }
        Formula[] open = [.. neighbours.Where(formula => !_fits.ContainsKey(formula.ToString()))];
        open = WithoutHopelessDrops(open, present, nearby);
        FitRoughly(open, nearby);

        IEnumerable<Formula> Contenders()
        {
            double best = neighbours.Append(present).Min(Score);
            return open.Where(formula => Floor(formula) < best).OrderBy(Floor);
        }
        FitInFull(Contenders().Take(Favourites));
        FitInFull(Contenders());
    }

    /// <summary>
    /// To drop a straight line raises the deviance by its squared t statistic, less what the variances can make up. So
    /// once the weakest has been dropped and fitted, most other drops need no fit.
    /// </summary>
    private Formula[] WithoutHopelessDrops(Formula[] open, Formula present, FitSummary fit)
    {
        double price = criterion == Criterion.Aic ? 2 : Math.Log(fit.Values);
        Dictionary<Formula, double> squares = open.ToDictionary(
            formula => formula,
            formula => SquaredT(formula, present, fit)
        );
        if (open.Where(formula => squares[formula] < price).MinBy(formula => squares[formula]) is not { } weakest)
            return open;
        FitInFull([weakest]);

        // A variance makes up the most where it rests on fewest degrees of freedom.
        double LeastRise(double square) => FewestDegrees * Math.Log(1 + square / FewestDegrees) - RiseDoubt;
        bool IsHopeless(Formula formula) => Score(fit) - price + LeastRise(squares[formula]) > Score(weakest);
        return [.. open.Where(formula => formula != weakest && !IsHopeless(formula))];
    }

    /// <summary>
    /// Of the one coefficient that a formula of straight lines drops from the present one; otherwise NaN.
    /// </summary>
    private static double SquaredT(Formula formula, Formula present, FitSummary fit)
    {
        Term[] dropped = [.. present.Terms.ExceptBy(formula.Terms.Select(term => term.Key), term => term.Key)];
        if (present.Shape != Shape.Linear || formula.Terms.Count >= present.Terms.Count || dropped is not [Term only])
            return double.NaN;
        Parameter? slope = fit.Parameters.FirstOrDefault(parameter => parameter.Term == only.Text);
        return slope is null ? double.NaN : Math.Pow(slope.Estimate / slope.StandardError, 2);
    }

    private Shape?[] Lowest(SearchSpace space, List<Shape?[]> choices) =>
        choices.MinBy(choice => Score(space.FormulaOf(choice)))!;

    private double Floor(Formula formula) => _floors[formula.ToString()];

    private double Score(Formula formula) => Score(_fits.GetValueOrDefault(formula.ToString()));

    private double Score(FitSummary? fit)
    {
        double score = (criterion == Criterion.Aic ? fit?.Aic : fit?.Bic) ?? double.NaN;
        return double.IsNaN(score) ? double.PositiveInfinity : score;
    }

    private void FitInFull(IEnumerable<Formula> formulas)
    {
        Formula[] open = [.. formulas.Where(formula => !_fits.ContainsKey(formula.ToString()))];
        foreach ((Formula formula, FitSummary? fit) in open.Zip(Fit(open, nearby: null)))
            _fits[formula.ToString()] = fit;
    }

    /// <summary>A rough fit that fails rules nothing out.</summary>
    private void FitRoughly(Formula[] formulas, FitSummary nearby)
    {
        double priceOfParameter = Math.Log(nearby.Values);
        Formula[] open = [.. formulas.Where(formula => !_floors.ContainsKey(formula.ToString()))];
        foreach ((Formula formula, FitSummary? rough) in open.Zip(Fit(open, nearby)))
        {
            double floor = Score(rough) - Doubt(formula.Shape) * priceOfParameter;
            _floors[formula.ToString()] = double.IsFinite(floor) ? floor : double.NegativeInfinity;
        }
    }

    private FitSummary?[] Fit(Formula[] formulas, FitSummary? nearby)
    {
        int done = 0;
        FitSummary? FitOne(Formula formula)
        {
            context.Report("Screening covariates", (double)Interlocked.Increment(ref done) / formulas.Length);
            return scorer.Summary(formula, nearby);
        }
        return Workers.Map(formulas, FitOne, threads);
    }
}
