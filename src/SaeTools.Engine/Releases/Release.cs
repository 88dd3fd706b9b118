using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Releases;

/// <summary>Turns estimates and their sums into figures that can be published.</summary>
public sealed class Release
{
    internal static readonly Phrase Forecast = new("note.forecast");

    private static readonly Phrase NoEstimate = new("note.noEstimate");
    private static readonly Phrase Total = new("note.total");

    private readonly ReleaseOptions _options;
    private readonly Places _places;
    private readonly RunContext _context;
    private readonly Dictionary<SetCell, ReleasedFigure> _figures = [];

    private Release(ReleaseOptions options, Places places, RunContext context)
    {
        _options = options;
        _places = places;
        _context = context;
    }

    /// <param name="nameOf">Null for a row that has no name beside its key.</param>
    /// <returns>A figure for each row, in order.</returns>
    public static ReleasedFigure[] Of(
        SetCell[] rows,
        Func<SetCell, string?> nameOf,
        ReleaseOptions options,
        RunContext context
    )
    {
        ILookup<string, SetCell> indicators = rows.ToLookup(row => row.Indicator, StringComparer.OrdinalIgnoreCase);
        options.CheckNames([.. indicators.Select(own => own.Key)], context);
        var release = new Release(options, new Places(rows, nameOf), context);
        foreach (IGrouping<string, SetCell> own in indicators)
            release.Add(own.Key, [.. own]);
        ReleasedFigure[] figures = [.. rows.Select(row => release._figures[row])];
        RequireOneFigureEach(figures);
        return figures;
    }

    /// <summary>Two figures for one place would leave a reader to choose.</summary>
    public static void RequireOneFigureEach(IEnumerable<ReleasedFigure> figures)
    {
        HashSet<(string, string?, string, string, string)> seen = [];
        foreach (ReleasedFigure figure in figures)
        {
            string cell = string.Concat(figure.Cell);
            if (seen.Add((figure.Area, figure.Level, figure.Indicator.Name, $"{figure.Period}", cell)))
                continue;
            throw new SaeException(
                ErrorId.DuplicateArea,
                $"Area {Wording.Quote(figure.Area)} has two figures of {Wording.Quote(figure.Indicator.Name)}. "
                    + "Pipe in one fit of each indicator, and either its means or its totals. "
                    + "For several years, fit them together with -Period."
            );
        }
    }

    private void Add(string name, SetCell[] rows)
    {
        var suppression = new Suppression(name, _options, _context);
        Dictionary<SetCell, Phrase?> reasons = rows.Distinct().ToDictionary(row => row, suppression.ReasonFor);
        SetCell[] published = [.. rows.Where(row => reasons[row] is null && double.IsFinite(row.Estimate))];
        SetCell[] suppressed = [.. rows.Where(row => reasons[row] is not null)];
        WarnOfDisclosure(name, Disclosure.GivenAway(published, suppressed));

        double multiplier = _options.Multiplier.Of(name) ?? 1;
        string? unit = _options.Unit.Of(name) ?? (multiplier == 1 ? IndicatorUnits.Implied(rows[0]) : null);
        IndicatorUnits.RequireOne(rows, unit, multiplier);
        Rounding rounding = RoundingOf(name, published, multiplier);
        var indicator = new ReleasedIndicator(
            name,
            _options.Title.Of(name) ?? IndicatorTitles.InDownload(rows[0].Set.Fits.First().Input, name) ?? name,
            unit,
            multiplier,
            rounding.Digits,
            _options.Better.Of(name),
            [.. QualityNote.Of(rows, rounding), .. suppression.Rules]
        );
        var forecasts = new Forecasts();
        var makeups = new Makeups();
        Dictionary<EstimateSet, IReadOnlyList<Phrase>> methods = rows.DistinctBy(row => row.Set)
            .ToDictionary(row => row.Set, MethodNote.Of);
        foreach (SetCell row in rows)
        {
            ReleasedFigure blank = _places.Locate(row, indicator) with
            {
                Method = methods[row.Set],
                Makeup = makeups.Of(row),
                CellWeight = Makeups.CellWeightOf(row),
            };
            Phrase? note = forecasts.Include(row) ? Forecast : (blank.IsTotal ? Total : null);
            _figures[row] = reasons[row] is { } reason
                ? blank with
                {
                    Quality = ReleasedFigure.Suppressed,
                    Note = reason,
                }
                : WithNumbers(blank with { Note = note }, row, multiplier, rounding);
        }
    }

    private static ReleasedFigure WithNumbers(ReleasedFigure blank, SetCell row, double multiplier, Rounding rounding)
    {
        if (!double.IsFinite(row.Estimate))
            return blank with { Note = NoEstimate };
        double estimate = rounding.Nearest(multiplier * row.Estimate);
        double lower = multiplier * row.Set.Bound(row.Cell, -1);
        double upper = multiplier * row.Set.Bound(row.Cell, 1);
        bool isExact = lower == upper;
        return blank with
        {
            Estimate = estimate,
            Lower = isExact ? estimate : rounding.Down(lower),
            Upper = isExact ? estimate : rounding.Up(upper),
            Quality = row.Set.Reliability(row.Cell),
        };
    }

    private Rounding RoundingOf(string name, SetCell[] published, double multiplier)
    {
        double[] estimates = [.. published.Select(row => multiplier * row.Estimate)];
        IEnumerable<double> errors = published.Select(row =>
            multiplier * Math.Sqrt(row.Set.IntervalVariance(row.Cell))
        );
        var fitting = Rounding.Following(errors, estimates);
        if (_options.Digits.Of(name) is not { } digits)
            return fitting;
        var given = new Rounding(digits);
        int lost = estimates.Count(estimate => given.Nearest(estimate) == 0 && fitting.Nearest(estimate) != 0);
        if (2 * lost > estimates.Length)
        {
            _context.Warn(
                $"-Digits {digits} rounds most estimates of {Wording.Quote(name)} to 0. "
                    + $"Give -Multiplier, or -Digits {fitting.Digits}."
            );
        }
        return given;
    }

    private void WarnOfDisclosure(string name, SetCell[] givenAway) =>
        _context.WarnAreas(
            [.. givenAway.Select(row => row.Name)],
            $"whose suppressed figure of {Wording.Quote(name)} can be worked out from the published sums and areas",
            "Leave the sum out with Where-Object, or suppress a second area under it by blanking its Estimate."
        );
}
