using System.Text.RegularExpressions;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace SaeTools.Engine.Reports.Reader;

/// <summary>
/// The workbook for the public: a cover, contents, notes, and a sheet for each indicator. Every sheet has its title in
/// its first cell and at most one table, and a missing figure has a mark, so that a screen reader finds its way.
/// </summary>
public sealed partial class ReaderWorkbook
{
    /// <summary>Excel allows 31 characters. The rest are for a number that tells equal names apart.</summary>
    private const int LongestSheetName = 27;

    /// <summary>The most lines above an indicator's table.</summary>
    private const int LinesAbove = 5;

    // In characters.
    private const int TextWidth = 110;
    private const int NameWidth = 32;
    private const int TitleWidth = 60;

    private readonly Publication _publication;
    private readonly SheetWriter _book;
    private readonly HashSet<string> _sheetNames = new(["History"], StringComparer.OrdinalIgnoreCase);
    private readonly StyleId _title;
    private readonly StyleId _heading;
    private readonly StyleId _wrapped;

    private ReaderWorkbook(Publication publication, SheetWriter book)
    {
        _publication = publication;
        _book = book;
        _title = book.Style(new Style { Font = { Bold = true, Size = 15 } });
        _heading = book.Style(new Style { Font = { Bold = true }, Alignment = { WrapText = true } });
        _wrapped = book.Style(new Style { Alignment = { WrapText = true, Vertical = VerticalAlignment.Top } });
    }

    private Phrasebook Words => _publication.Words;

    private string? SourceLine => _publication.Source is { } own ? Words.Say("page.source", ("source", own)) : null;

    public static void Write(Stream stream, Publication publication, RunContext context)
    {
        foreach (PublishedIndicator indicator in publication.Indicators)
            WorkbookReport.RequireRoom(indicator.Description.Name, indicator.Figures.Length + LinesAbove);
        using var book = new SheetWriter(stream, publication.Title);
        new ReaderWorkbook(publication, book).WriteSheets(context);
        book.Finish();
    }

    private void WriteSheets(RunContext context)
    {
        string cover = SheetName(Say("cover"));
        string contents = SheetName(Say("contents"));
        string notes = SheetName(Say("notes"));
        (PublishedIndicator Indicator, string Sheet)[] sheets =
        [
            .. _publication.Indicators.Select(indicator => (indicator, SheetName(indicator.Description.Name))),
        ];
        WriteCover(cover);
        WriteContents(contents, notes, sheets);
        WriteNotes(notes);
        for (int i = 0; i < sheets.Length; i++)
            WriteFigures(sheets[i].Sheet, $"figures_{i + 1}", sheets[i].Indicator, context);
    }

    private void WriteCover(string sheet)
    {
        Start(sheet, [TextWidth], _publication.Title);
        string?[] paragraphs =
        [
            Words.Say("page.nature"),
            SourceLine,
            .. _publication.Notes,
            Say("guide"),
            Say("marks"),
        ];
        foreach (string paragraph in paragraphs.OfType<string>())
            _book.AddRow([(paragraph, _wrapped)]);
    }

    private void WriteContents(string sheet, string notes, (PublishedIndicator Indicator, string Sheet)[] sheets)
    {
        Start(sheet, [NameWidth, TextWidth], Say("contents"), Say("oneTable"));
        StartTable("contents", [Say("sheet"), Say("subject")]);
        AddWrapped(notes, Words.Say("about.title"));
        foreach ((PublishedIndicator indicator, string own) in sheets)
            AddWrapped(own, TitleOf(indicator));
    }

    private void WriteNotes(string sheet)
    {
        Start(sheet, [TitleWidth / 2, TextWidth], Words.Say("about.title"), Say("oneTable"));
        StartTable("notes", [Words.Say("picker.indicator"), Words.Say("column.note")]);
        foreach (PublishedIndicator indicator in _publication.Indicators)
        {
            foreach (string sentence in indicator.Method.Concat(indicator.Quality))
                AddWrapped(indicator.Description.Title, sentence);
        }
    }

    private void WriteFigures(string sheet, string tableName, PublishedIndicator indicator, RunContext context)
    {
        var table = new FigureTable(_publication, indicator);
        WorkbookReport.WarnOfLongCells(sheet, table.Table, context);
        IReadOnlyList<Column> columns = table.Table.Columns;
        string?[] lines = [Say("oneTable"), table.HasMarks ? Say("marks") : null, SourceLine];
        Start(sheet, [.. columns.Select(WorkbookReport.WidthOf)], TitleOf(indicator), lines);
        StartTable(tableName, [.. columns.Select(column => column.Name)]);

        int decimals = Math.Max(0, indicator.Description.Digits);
        StyleId number = _book.Style(
            new Style
            {
                Format = NumberFormat.Custom(decimals == 0 ? "#,##0" : "#,##0." + new string('0', decimals)),
                Alignment = { Horizontal = HorizontalAlignment.Right },
            }
        );
        StyleId label = _book.Style(new Style { Alignment = { Horizontal = HorizontalAlignment.Left } });
        StyleId?[] styles = [.. columns.Select(column => table.Figures.Contains(column) ? number : label)];
        for (int row = 0; row < table.Table.RowCount; row++)
        {
            context.Report("Writing the workbook", (double)row / table.Table.RowCount);
            _book.AddRow(columns.Select((column, place) => (column[row], styles[place])));
        }
    }

    private void Start(string sheet, int[] widths, string title, params string?[] lines)
    {
        _book.StartSheet(sheet, widths, new WorksheetOptions { ShowGridlines = false });
        _book.AddRow([(title, _title)]);
        foreach (string line in lines.OfType<string>())
            _book.AddRow([(line, null)]);
    }

    private void StartTable(string name, string[] headings)
    {
        HashSet<string> taken = ColumnNames.NewSet();
        string[] distinct = [.. headings.Select(heading => ColumnNames.Claim(heading.ReplaceLineEndings(" "), taken))];
        _book.StartTable(name, distinct, _heading);
    }

    private void AddWrapped(params string[] texts) =>
        _book.AddRow(texts.Select(text => ((object?)text, (StyleId?)_wrapped)));

    private string TitleOf(PublishedIndicator indicator) =>
        indicator.Description is { Unit: { } unit } own
            ? Words.Say("workbook.titleWithUnit", ("title", own.Title), ("unit", unit))
            : indicator.Description.Title;

    private string SheetName(string wanted)
    {
        string allowed = NotInSheetName().Replace(wanted, "_");
        string name = allowed[..Math.Min(allowed.Length, LongestSheetName)].Trim();
        return ColumnNames.Claim(name == "" ? "_" : name, _sheetNames);
    }

    private string Say(string key) => Words.Say($"workbook.{key}");

    [GeneratedRegex(@"[^\p{L}\p{M}\p{N} _.()%-]")]
    private static partial Regex NotInSheetName();
}
