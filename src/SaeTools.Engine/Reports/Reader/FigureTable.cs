using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports.Reader;

/// <summary>One indicator's table in the reader's workbook. A mark stands for each figure that is not there.</summary>
internal sealed class FigureTable
{
    private const string Confidential = "[c]";
    private const string LowReliability = "[u]";
    private const string NotAvailable = "[x]";

    private readonly Phrasebook _words;
    private readonly ReleasedFigure[] _rows;

    public FigureTable(Publication publication, PublishedIndicator indicator)
    {
        _words = publication.Words;
        _rows = indicator.Figures;
        Figures =
        [
            Marked("estimate", figure => figure.Estimate),
            Marked("lower", figure => figure.Lower),
            Marked("upper", figure => figure.Upper),
        ];
        IEnumerable<Column> cells = publication.CellColumns.Select(
            (name, place) => Column.Of(name, _rows.Select(figure => publication.CellOf(figure)[place]))
        );
        Column[] columns =
        [
            Of("code", figure => figure.Area),
            Of("area", figure => publication.NameOf(figure)),
            Of("period", figure => figure.Period),
            .. cells,
            .. Figures,
            Of("quality", figure => QualityOf(figure.Quality)),
            Of("note", figure => figure.Note is { } note ? _words.Say(note) : null),
        ];
        bool IsFilled(Column column) => Enumerable.Range(0, _rows.Length).Any(row => column[row] is not null);
        Table = new Table([.. columns.Where(IsFilled)], _rows.Length);
    }

    public Table Table { get; }

    /// <summary>The columns of the estimate and its interval.</summary>
    public Column[] Figures { get; }

    public bool HasMarks => _rows.Any(figure => double.IsNaN(figure.Estimate + figure.Lower + figure.Upper));

    private static string MarkOf(ReleasedFigure figure) =>
        figure switch
        {
            { Quality: not ReleasedFigure.Suppressed } => NotAvailable,
            { Note.Key: "note.unreliable" or "note.notReliable" } => LowReliability,
            _ => Confidential,
        };

    private Column Of(string key, Func<ReleasedFigure, object?> cell) =>
        Column.Of(_words.Say($"column.{key}"), _rows.Select(cell));

    private Column Marked(string key, Func<ReleasedFigure, double> number) =>
        Of(key, figure => double.IsFinite(number(figure)) ? number(figure) : MarkOf(figure));

    private string? QualityOf(string? quality) => _words.Words.GetValueOrDefault($"quality.{quality}") ?? quality;
}
