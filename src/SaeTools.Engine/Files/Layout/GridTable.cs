using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>From the grid of a text file or a sheet to a table: header, bounds, sections, names, key, types.</summary>
internal static class GridTable
{
    /// <summary>The table, with its key first as text, named Area.</summary>
    public static Table Read(Grid grid, ImportOptions options, RunContext context) =>
        Read(Columns(grid, options, context), grid.Separator, options, context);

    /// <summary>As above, for columns whose names and rows are settled.</summary>
    public static Table Read(List<SourceColumn> sources, char? separator, ImportOptions options, RunContext context)
    {
        var texts = new Column?[sources.Count];
        Column TextAt(int index) => texts[index] ??= sources[index].AsText(isKey: true);

        string[] names = [.. sources.Select(column => column.Name)];
        int[] parts = FileKey.Find(names, TextAt, options, context);
        SourceColumn[] others = [.. sources.Where((_, index) => !parts.Contains(index))];
        List<Column> columns = new ColumnTyper(separator, options, context).Type(others, names);
        foreach (int part in parts.Order())
            columns.Insert(part, TextAt(part));
        return FileKey.WithArea(columns, parts);
    }

    /// <summary>The columns of the data rows, each with a name of its own, before a key or a type is chosen.</summary>
    public static List<SourceColumn> Columns(Grid grid, ImportOptions options, RunContext context)
    {
        if (grid.RowCount == 0 && options.Skip > 0)
            throw new SaeException(
                ErrorId.InvalidFile,
                "The file is empty after the lines that -Skip passes. Skip fewer, or leave out -Skip."
            );
        if (grid.RowCount == 0)
            throw Incomplete("The file is empty");
        grid = TableSplitter.Pick(grid, options.Table, context);
        var kinds = new RowKinds(grid);
        Header header = new HeaderFinder(grid, kinds, options, context).Find();
        int end = new TableBounds(grid, kinds, header).FindEnd(context);
        if (end <= header.FirstDataRow)
            throw Incomplete("The file has a header but no rows: its table is empty");
        context.Note(
            $"Header: {(header.Row >= 0 ? grid.Place(header.Row) : "none")}. "
                + $"Data: {grid.Place(header.FirstDataRow)} to {grid.Place(end - 1)}. "
                + $"Notes below it: {grid.RowCount - end}."
        );

        Sections? sections = Sections.Find(grid, kinds, header, end);
        DataRows data = sections is null
            ? new(grid, header.FirstDataRow, end - header.FirstDataRow)
            : new(grid.Part(sections.Rows), 0, sections.Rows.Count);
        int? headerWidth = header.Row >= 0 ? grid.Width(header.Row) : null;

        // Doubts about the file's own names do not matter once -Header replaces them.
        RunContext naming = options.Header is null ? context : context.WithOwnNotices();
        string[] found = RowWidths.Fit(data, header.Names, headerWidth, naming);
        List<SourceColumn> columns = SourceColumn.Of(data, found, margin: kinds.FirstColumn);

        string[] names = FileKey.UniqueNames([.. columns.Select(column => column.Name)], options);
        if (sections is not null)
        {
            context.Note($"Sections: {Wording.FirstFew([.. sections.Headings.Distinct()])}.");
            columns.Add(SourceColumn.OfHeadings(sections, grid));
            names = FileKey.UniqueNames([.. names, Sections.ColumnName], options with { Header = null });
        }
        for (int i = 0; i < columns.Count; i++)
            columns[i].Name = ColumnTitles.Titled(names[i], header.Titles.ElementAtOrDefault(columns[i].Index));
        return columns;
    }

    private static SaeException Incomplete(string problem) =>
        new(ErrorId.InvalidFile, $"{problem}. Check that it was saved or downloaded whole.");
}
