using System.Management.Automation;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>Reads release rows as they now stand, so that a report shows what Export-Csv would.</summary>
internal static class ReleaseInput
{
    /// <param name="label">An added column of names.</param>
    public static ReleasedFigure FigureOf(PSObject row, string? label)
    {
        ReleasedFigure figure = WithKeys(((ReleaseRow)row.BaseObject).Figure, row);
        // A new note comes last, so that it can explain a figure that was blanked.
        foreach ((string column, object? value) in Edits.Of<ReleaseRow>(row).OrderBy(edit => edit.Column == "Note"))
            figure = Edited(figure, column, value);
        return label is not null && TextOf(row.Properties[label]?.Value) is { } name
            ? figure with
            {
                Name = name,
            }
            : figure;
    }

    /// <summary>The period and the cell can be assigned to.</summary>
    private static ReleasedFigure WithKeys(ReleasedFigure figure, PSObject row)
    {
        string Shown(string column, string label) =>
            typeof(ReleaseRow).GetProperties().Any(own => ColumnNames.Same(own.Name, column))
                ? label
                : TextOf(row.Properties[column]?.Value) ?? label;
        return figure with
        {
            Period = figure.Period is null ? null : Records.Unwrap(row.Properties[KeyedRows.Period].Value),
            Cell = [.. figure.Cell.Select(own => (own.Column, Shown(own.Column, own.Label)))],
        };
    }

    private static ReleasedFigure Edited(ReleasedFigure figure, string column, object? value) =>
        (column, TextOf(value)) switch
        {
            (nameof(ReleaseRow.Name), var name) => figure with { Name = name ?? figure.Area },
            (nameof(ReleaseRow.Note), var note) => figure with { Note = note is null ? null : Phrase.Literal(note) },
            (nameof(ReleaseRow.Estimate) or nameof(ReleaseRow.Lower) or nameof(ReleaseRow.Upper), null)
            or (nameof(ReleaseRow.Quality), ReleasedFigure.Suppressed) => figure.Withheld(),
            _ => throw Edits.Refusal(
                column,
                figure.Area,
                "Use the parameters of ConvertTo-SaeRelease. Afterwards, only change Name or Note, or blank Estimate."
            ),
        };

    private static string? TextOf(object? value) => Column.Of("", [Records.Unwrap(value)]).Text(0);
}
