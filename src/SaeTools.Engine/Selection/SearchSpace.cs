using SaeTools.Engine.Formulas;
using SaeTools.Engine.Models;

namespace SaeTools.Engine.Selection;

/// <summary>The models that a formula offers. A choice gives each of its terms a shape, or null to leave it out.</summary>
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
        bool CanCurve(Term term) =>
            full.HasIntercept
            && term is { Shape: Shape.Linear, Variables: [Variable variable] }
            && covariates[variable].Numbers is { } x
            && observations.Rows.Select(d => x[d]).Distinct().Skip(LeastForCurve - 1).Any();
        Options =
        [
            .. full.Terms.Select(term =>
            {
                // A curve that the user wrote keeps its shape, and rules out the other kind.
                Shape?[] allowed =
                [
                    .. shapes
                        .Distinct()
                        .Order()
                        .Where(shape => shape == Shape.Linear || full.Shape == Shape.Linear || shape == full.Shape)
                        .Cast<Shape?>(),
                ];
                Shape?[] own = CanCurve(term) && allowed.Length > 0 ? allowed : [term.Shape];
                return required.Contains(term.Key) ? own : [null, .. own];
            }),
        ];
    }

    private SearchSpace(Formula full, Shape?[][] options) => (_full, Options) = (full, options);

    /// <summary>For each term, what may be chosen, simplest first.</summary>
    public Shape?[][] Options { get; }

    /// <summary>The shapes of exactly the terms that the choice has.</summary>
    public SearchSpace ShapesOf(Shape?[] choice) =>
        new(
            _full,
            [
                .. Options.Select(
                    (options, t) => choice[t] is null ? [null] : options.Where(shape => shape is not null).ToArray()
                ),
            ]
        );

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
            choices =
            [
                .. choices
                    .SelectMany(start => options.Select(option => (Shape?[])[.. start, option]))
                    .Where(choice => !Mixes(choice)),
            ];
            if (choices.Count > most)
                return null;
        }
        return [.. choices.Where(IsValid)];
    }

    /// <summary>The choices that differ in one term. A curve of the other kind takes the other curves with it.</summary>
    public IEnumerable<Shape?[]> Neighbours(Shape?[] choice) =>
        Options
            .SelectMany(
                (options, t) =>
                    options
                        .Where(option => option != choice[t])
                        .Select(option =>
                            choice
                                .Select(
                                    (shape, other) =>
                                        other == t
                                        || (
                                            option > Shape.Linear
                                            && shape > Shape.Linear
                                            && Options[other].Contains(option)
                                        )
                                            ? option
                                            : shape
                                )
                                .ToArray()
                        )
            )
            .Where(IsValid);

    public Formula FormulaOf(Shape?[] choice) =>
        new(
            _full.Response,
            _full
                .Terms.Zip(choice)
                .Where(pair => pair.Second is not null)
                .Select(pair => pair.First with { Shape = pair.Second!.Value })
                .Concat(_full.Groups),
            _full.HasIntercept
        );

    /// <summary>An interaction needs the formula's terms that it contains.</summary>
    public bool IsValid(Shape?[] choice) =>
        !Mixes(choice)
        && (_full.HasIntercept || choice.Any(shape => shape is not null))
        && !_full
            .Terms.Where((_, t) => choice[t] is not null)
            .Any(kept => _full.Terms.Where((_, t) => choice[t] is null).Any(dropped => kept.Contains(dropped)));

    private static bool Mixes(Shape?[] choice) => choice.Contains(Shape.Monotone) && choice.Contains(Shape.Spline);
}
