using System.Globalization;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports.Reader;

/// <summary>A release as release.js reads it. Its figures refer to lists of places, periods, cells and texts.</summary>
internal sealed class ReaderData
{
    /// <summary>The phrases that only the workbook uses, or that are filled in before the page is written.</summary>
    private static readonly string[] UnscriptedWords = ["note.", "rule.", "method.", "workbook."];

    private readonly Publication _publication;
    private readonly Gazetteer _places;
    private readonly (string Label, int Step)[] _periods;
    private readonly Dictionary<string, int> _periodIndexes;
    private readonly Dictionary<string, (int Index, string?[] Labels)> _cells = [];
    private readonly Dictionary<string, int> _texts = [];
    private readonly Dictionary<long, int> _makeups = [];

    public ReaderData(Publication publication, Gazetteer places)
    {
        _publication = publication;
        _places = places;
        string[] labels = [.. publication.Figures.Select(PeriodOf).OfType<string>().Distinct()];
        // Periods of different forms, such as years and quarters, keep the order in which they came.
        int[] steps = (labels.Length > 0 ? TimeLine.Of(labels)?.Steps : null)
            ?? [.. Enumerable.Range(0, labels.Length)];
        _periods = [.. labels.Zip(steps).OrderBy(period => period.Second)];
        _periodIndexes = _periods.Select((period, index) => (period.Label, index)).ToDictionary();
    }

    /// <param name="names">By map key, for the finest places that have no name of their own.</param>
    public string ToJson(ReaderMap? map, IReadOnlyDictionary<string, string> names)
    {
        // The indicators come first, since they collect the cells and texts.
        object[] indicators = [.. _publication.Indicators.Select(Indicator)];
        return WebAssets.Data(
            new
            {
                Words = _publication
                    .Words.Words.Where(word => !UnscriptedWords.Any(word.Key.StartsWith))
                    .ToDictionary(),
                Levels = _places.Levels.Select(Level),
                Places = Places(names),
                Periods = _periods.Select(period => new { period.Label, period.Step }),
                _publication.CellColumns,
                Cells = _cells.Values.Select(cell => cell.Labels),
                Texts = _texts.Keys,
                Indicators = indicators,
                Map = map?.Data(),
            }
        );
    }

    private static string? PeriodOf(ReleasedFigure figure) =>
        figure.Period is null ? null : Convert.ToString(figure.Period, CultureInfo.InvariantCulture);

    private static double? Known(double value) => double.IsFinite(value) ? value : null;

    private object Level(string? level) =>
        new { Name = level ?? _publication.Words.Say("place.areas"), IsWhole = level == ReleasedFigure.WholeLevel };

    /// <summary>Each is its id in a link, its key, its name, its level and its groups.</summary>
    private IEnumerable<object[]> Places(IReadOnlyDictionary<string, string> names)
    {
        HashSet<string> ids = [];
        foreach ((ReleasedFigure place, int index) in _places.Places.Select((place, index) => (place, index)))
        {
            string id = ids.Add(place.Area) ? place.Area : $"{place.Level}:{place.Area}";
            string name = _publication.NameOf(place);
            if (name == place.Area && place.Level == _places.Levels[0])
                name = names.GetValueOrDefault(_places.MapKey(index), name);
            yield return [id, place.Area, name, Array.IndexOf(_places.Levels, place.Level), _places.Groups[index]];
        }
    }

    private object Indicator(PublishedIndicator indicator)
    {
        // A sum over all cells is what most readers want, so it comes first.
        IGrouping<(int Cell, int? Period), ReleasedFigure>[] series =
        [
            .. indicator
                .Figures.GroupBy(figure => (Cell: CellIndex(figure), Period: PeriodIndex(figure)))
                .OrderByDescending(own => own.Any(figure => figure.Level == _places.Levels[0]))
                .ThenBy(own => own.First().Cell.Count)
                .ThenBy(own => own.Key),
        ];
        int fullest = series.Max(own => own.Count());
        ReleasedIndicator description = indicator.Description;
        return new
        {
            description.Name,
            description.Title,
            description.Unit,
            description.Digits,
            Better = description.Better switch
            {
                Direction.Higher => "higher",
                Direction.Lower => "lower",
                _ => null,
            },
            indicator.Method,
            indicator.Quality,
            Series = Array.ConvertAll(series, own => Series(own, fullest)),
        };
    }

    /// <summary>The page opens on the latest typical period: no forecast, nor one that few areas have.</summary>
    private object Series(IGrouping<(int Cell, int? Period), ReleasedFigure> figures, int fullest)
    {
        string? cellWeight = figures.FirstOrDefault(figure => figure.Level == _places.Levels[0])?.CellWeight;
        return new
        {
            figures.Key.Cell,
            figures.Key.Period,
            IsTypical = 2 * figures.Count() >= fullest && !figures.Any(figure => figure.Note == Release.Forecast),
            Rows = figures.Select(figure => Row(figure, figure.IsTotal || figure.CellWeight != cellWeight)).ToArray(),
        };
    }

    /// <param name="isApart">Whether it cannot be set against the finest places.</param>
    private double?[] Row(ReleasedFigure figure, bool isApart) =>
        [
            _places.IndexOf(figure),
            Known(figure.Estimate),
            Known(figure.Lower),
            Known(figure.Upper),
            TextIndex(figure.Quality),
            TextIndex(figure.Note is { } note ? _publication.Words.Say(note) : null),
            isApart ? 1 : 0,
            MakeupIndex(figure),
        ];

    private int MakeupIndex(ReleasedFigure figure)
    {
        _makeups.TryAdd(figure.Makeup, _makeups.Count);
        return _makeups[figure.Makeup];
    }

    private int? PeriodIndex(ReleasedFigure figure) => PeriodOf(figure) is { } label ? _periodIndexes[label] : null;

    private int CellIndex(ReleasedFigure figure)
    {
        string?[] labels = _publication.CellOf(figure);
        string key = string.Join('\n', labels);
        _cells.TryAdd(key, (_cells.Count, labels));
        return _cells[key].Index;
    }

    private int TextIndex(string? text)
    {
        if (text is null)
            return -1;
        _texts.TryAdd(text, _texts.Count);
        return _texts[text];
    }
}
