using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports.Reader;

/// <summary>One indicator's figures, with the sentences that explain them.</summary>
internal sealed record PublishedIndicator(
    ReleasedIndicator Description,
    ReleasedFigure[] Figures,
    string[] Method,
    string[] Quality
);

/// <summary>A release as its readers get it, in a page or a workbook.</summary>
public sealed class Publication
{
    public Publication(IReadOnlyList<ReleasedFigure> figures, Phrasebook words, string? title)
    {
        Release.RequireOneFigureEach(figures);
        Figures = figures;
        Words = words;
        Title = title ?? words.Say("page.title");
        IEnumerable<string> cellColumns = figures.SelectMany(figure => figure.Cell.Select(own => own.Column));
        CellColumns = [.. cellColumns.Distinct(StringComparer.OrdinalIgnoreCase)];
        Indicators =
        [
            .. figures.GroupBy(figure => figure.Indicator.Name, StringComparer.OrdinalIgnoreCase).Select(Gather),
        ];
    }

    /// <summary>Where the data come from.</summary>
    public string? Source { get; init; }

    /// <summary>The publisher's own paragraphs.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    internal string Title { get; }

    internal Phrasebook Words { get; }

    internal IReadOnlyList<ReleasedFigure> Figures { get; }

    internal PublishedIndicator[] Indicators { get; }

    internal string[] CellColumns { get; }

    /// <summary>Its label in each of the <see cref="CellColumns"/>, or null.</summary>
    internal string?[] CellOf(ReleasedFigure figure) =>
        [
            .. CellColumns.Select(column =>
                figure.Cell.FirstOrDefault(own => ColumnNames.Same(own.Column, column)).Label
            ),
        ];

    /// <summary>The sum of all areas is named in the reader's language, unless the user has named it.</summary>
    internal string NameOf(ReleasedFigure figure) =>
        figure is { Group.Column: null } && figure.Name == figure.Area ? Words.Say("place.whole") : figure.Name;

    private PublishedIndicator Gather(IEnumerable<ReleasedFigure> own)
    {
        ReleasedFigure[] figures = [.. own];
        ReleasedIndicator[] descriptions = [.. figures.Select(figure => figure.Indicator).Distinct()];
        ReleasedIndicator first = descriptions[0];
        if (descriptions.Any(other => (other.Unit, other.Multiplier) != (first.Unit, first.Multiplier)))
        {
            throw new SaeException(
                ErrorId.InvalidArgument,
                $"The rows of {Wording.Quote(first.Name)} differ in their -Unit or -Multiplier, so they cannot be "
                    + "compared. Convert its areas and sums in one call of ConvertTo-SaeRelease."
            );
        }
        string[] Said(IEnumerable<Phrase> phrases) => [.. phrases.Select(Words.Say).Distinct()];
        // A figure may have been blanked after the rules were listed.
        bool isAnyWithheld = figures.Any(figure => figure.Note == ReleasedFigure.ByPublisher);
        Phrase[] withheld = isAnyWithheld ? [new("rule.withheld")] : [];
        return new PublishedIndicator(
            first with
            {
                Digits = descriptions.Max(description => description.Digits),
            },
            figures,
            Said(figures.Select(figure => figure.Method).Distinct().SelectMany(method => method)),
            Said([.. descriptions.SelectMany(description => description.Rules), .. withheld])
        );
    }
}
