using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Selection;

/// <summary>
/// The models that a formula offers. A choice gives each of its terms a shape, or null to leave it out.
/// </summary>
internal sealed class SearchSpace
{
    /// <summary>With fewer distinct values, a covariate is only tried as a line.</summary>
    private const int LeastForCurve = 5;

    private readonly Formula _full;

    public SearchSpace(
        Formula full,
        IReadOnlySet<string> required,
        IReadOnlyList<Shape> shapes,
        Covariates covariates,
        Observations observations
    )
    {
        if (full.Terms.Count > Limits.SearchTerms)
            throw Limits.Exceeded("The search", Limits.SearchTerms, "terms", "Narrow the formula first.");
        _full = full;

        // A curve that the user wrote keeps its shape, and rules out the other kind.
        bool IsAllowed(Shape shape) => shape == Shape.Linear || full.Shape == Shape.Linear || shape == full.Shape;
        Shape?[] allowed = [.. shapes.Distinct().Order().Where(IsAllowed)];
        Shape?[] OptionsOf(Term term)
        {
            bool canCurve = full.HasIntercept && allowed.Length > 0 && IsContinuous(term, covariates, observations);
            Shape?[] own = canCurve ? allowed : [term.Shape];
            return required.Contains(term.Key) ? own : [null, .. own];
        }
        Options = [.. full.Terms.Select(OptionsOf)];
    }

    private SearchSpace(Formula full, Shape?[][] options)
    {
        _full = full;
        Options = options;
    }

    /// <summary>For each term, what may be chosen, simplest first.</summary>
    public Shape?[][] Options { get; }

    /// <summary>The shapes of exactly the terms that the choice has.</summary>
    public SearchSpace ShapesOf(Shape?[] choice)
    {
        static Shape?[] Kept(Shape?[] options, Shape? chosen) =>
            chosen is null ? [null] : Array.FindAll(options, shape => shape is not null);
        return new SearchSpace(_full, [.. Options.Zip(choice, Kept)]);
    }

    public Shape?[] Smallest() => [.. Options.Select(options => options[0])];

    public Shape?[] Fullest() => [.. Options.Select(options => options.FirstOrDefault(shape => shape is not null))];

    /// <summary>Every valid choice, or null if there are more than so many.</summary>
    public List<Shape?[]>? All(int most)
    {
        List<Shape?[]> choices =
        [
            [],
        ];
        foreach (Shape?[] options in Options)
        {
            IEnumerable<Shape?[]> Extended(Shape?[] start) => options.Select(option => start.Append(option).ToArray());
            choices = [.. choices.SelectMany(Extended).Where(choice => !Mixes(choice))];
            if (choices.Count > most)
                return null;
        }
        return [.. choices.Where(IsValid)];
    }

    /// <summary>The valid choices that differ in one term.</summary>
    public IEnumerable<Shape?[]> Neighbours(Shape?[] choice) =>
        from term in Enumerable.Range(0, Options.Length)
        from option in Options[term]
        where option != choice[term]
        let changed = Changed(choice, term, option)
        where IsValid(changed)
        select changed;

    public Formula FormulaOf(Shape?[] choice)
    {
        List<Term> terms = [];
        for (int term = 0; term < choice.Length; term++)
        {
            if (choice[term] is { } shape)
                terms.Add(_full.Terms[term] with { Shape = shape });
        }
        return new Formula(_full.Response, [.. terms, .. _full.Groups], _full.HasIntercept);
    }

    /// <summary>An interaction needs the formula's terms that it contains.</summary>
    public bool IsValid(Shape?[] choice)
    {
        Term[] kept = [.. _full.Terms.Where((_, term) => choice[term] is not null)];
        Term[] dropped = [.. _full.Terms.Where((_, term) => choice[term] is null)];
        bool isEmpty = !_full.HasIntercept && kept.Length == 0;
        bool lacksAPart = kept.Any(term => dropped.Any(term.Contains));
        return !Mixes(choice) && !isEmpty && !lacksAPart;
    }

    private static bool IsContinuous(Term term, Covariates covariates, Observations observations) =>
        term is { Shape: Shape.Linear, Variables: [Variable variable] }
        && covariates[variable].Numbers is { } x
        && observations.Rows.Select(row => x[row]).Distinct().Skip(LeastForCurve - 1).Any();

    private static bool IsCurve(Shape? shape) => shape is Shape.Monotone or Shape.Spline;

    private static bool Mixes(Shape?[] choice) => choice.Contains(Shape.Monotone) && choice.Contains(Shape.Spline);

    /// <summary>A curve of the other kind takes the other curves with it, since the two kinds do not mix.</summary>
    private Shape?[] Changed(Shape?[] choice, int term, Shape? option)
    {
        Shape?[] changed = [.. choice];
        for (int other = 0; other < changed.Length; other++)
        {
            bool follows = IsCurve(option) && IsCurve(choice[other]) && Options[other].Contains(option);
            if (other == term || follows)
                changed[other] = option;
        }
        return changed;
    }
}
