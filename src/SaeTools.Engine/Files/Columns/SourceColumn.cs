using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>One column of a file's data rows, or one comma-separated part of it.</summary>
internal sealed class SourceColumn(Grid grid, int firstRow, int rowCount, int index, string name, int? part = null)
{
    public string Name { get; set; } = name;

    public int RowCount => rowCount;

    /// <summary>Its field in the file's rows; -1 for the headings of sections.</summary>
    public int Index => IsHeading ? -1 : index;

    private bool IsHeading { get; init; }

    /// <summary>The named and the filled columns of the data. Eurostat's "age,sex,geo\time" becomes three.</summary>
    /// <param name="margin">The number of columns at the left that are dropped if they are empty.</param>
    public static List<SourceColumn> Of(DataRows data, string[] names, int margin)
    {
        Grid grid = data.Grid;
        int extent = names.Length;
        foreach (int row in data.Rows)
        {
            if (grid.Width(row) > extent)
                extent = Math.Max(extent, grid.Extent(row));
        }

        List<SourceColumn> columns = [];
        for (int index = 0; index < extent; index++)
        {
            string name = names.ElementAtOrDefault(index) ?? "";
            bool isFirst = columns.Count == 0;
            if (isFirst && index < margin && name == "" && data.Rows.All(row => grid.IsEmpty(row, index)))
                continue;
            string[] dimensions = isFirst ? Dimensions(data, index, name) : [];
            if (dimensions.Length == 0)
                columns.Add(new SourceColumn(grid, data.First, data.Count, index, name));
            for (int part = 0; part < dimensions.Length; part++)
                columns.Add(new SourceColumn(grid, data.First, data.Count, index, dimensions[part].Trim(), part));
        }
        return columns;
    }

    public static SourceColumn OfHeadings(Sections sections, Grid source)
    {
        var grid = new Grid([]) { Separator = source.Separator };
        foreach ((int row, string heading) in sections.Rows.Zip(sections.Headings))
        {
            // A grid leaves out an empty row, and a first block may have no heading.
            grid.Add(heading);
            grid.Add("-");
            grid.EndRow(source.Line(row));
        }
        return new SourceColumn(grid, 0, grid.RowCount, 0, Sections.ColumnName) { IsHeading = true };
    }

    public string Place(int row) => grid.Place(firstRow + row);

    public int Line(int row) => grid.Line(firstRow + row);

    public string Text(int row)
    {
        string cell = grid.Text(firstRow + row, index);
        return part is { } position ? cell.Split(',')[position].Trim() : cell;
    }

    public CellReading Read(int row) => part is null ? grid.Read(firstRow + row, index) : NumberText.Read(Text(row));

    public string Cite(int row) => $"{Wording.Quote(Text(row))} ({Place(row)}, column {Wording.Quote(Name)})";

    public Column AsText(bool isKey)
    {
        object?[] cells = new object?[rowCount];
        for (int row = 0; row < rowCount; row++)
        {
            string text = Text(row);
            bool isMissing = text == "" || (!isKey && grid.IsListedMissing(text));
            cells[row] = isMissing ? null : text;
        }
        double[] none = new double[rowCount];
        Array.Fill(none, double.NaN);
        return new Column(Name, none, cells);
    }

    /// <summary>The names before the backslash, if every cell has as many parts; else none.</summary>
    private static string[] Dimensions(DataRows data, int index, string name)
    {
        if (name.Split('\\') is not [string list, _])
            return [];
        string[] dimensions = list.Split(',');
        bool cellsAgree = data.Rows.All(row => data.Grid.Raw(row, index).Count(',') == dimensions.Length - 1);
        return cellsAgree ? dimensions : [];
    }
}
