using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>One column of a file's data rows, or one comma-separated part of it.</summary>
internal sealed class SourceColumn(Grid grid, int firstRow, int rowCount, int index, string name, int part = -1)
{
    public string Name { get; set; } = name;

    public int RowCount => rowCount;

    /// <summary>Its field in the grid's rows.</summary>
    public int Index => index;

    public string Place(int row) => grid.Place(firstRow + row);

    public int Line(int row) => grid.Line(firstRow + row);

    public string Text(int row) =>
        part < 0 ? grid.Text(firstRow + row, index) : grid.Text(firstRow + row, index).Split(',')[part].Trim();

    public CellReading Read(int row) => part < 0 ? grid.Read(firstRow + row, index) : NumberText.Read(Text(row));

    public string Cite(int row) => $"{Wording.Quote(Text(row))} ({Place(row)}, column {Wording.Quote(Name)})";

    public Column AsText(bool isKey)
    {
        object?[] cells = new object?[rowCount];
        for (int row = 0; row < rowCount; row++)
            cells[row] = Text(row) is { Length: > 0 } text && (isKey || !grid.IsListedMissing(text)) ? text : null;
        double[] none = new double[rowCount];
        Array.Fill(none, double.NaN);
        return new Column(Name, none, cells);
    }

    /// <summary>The named and the filled columns of the grid. Eurostat's "age,sex,geo\time" becomes three.</summary>
    public static List<SourceColumn> Of(Grid grid, RowKinds kinds, Header header, int end)
    {
        int first = header.FirstDataRow,
            count = end - first,
            extent = header.Names.Length;
        for (int row = first; row < end; row++)
            extent = grid.Width(row) > extent ? Math.Max(extent, grid.Extent(row)) : extent;

        List<SourceColumn> columns = [];
        for (int index = 0; index < extent; index++)
        {
            string name = header.Names.ElementAtOrDefault(index) ?? "";
            IEnumerable<int> rows = Enumerable.Range(first, count);
            if (
                columns.Count == 0
                && index < kinds.FirstColumn
                && name == ""
                && rows.All(row => grid.IsEmpty(row, index))
            )
                continue;
            string[] parts =
                name.Split('\\') is [string dimensions, _] && columns.Count == 0 ? dimensions.Split(',') : [];
            if (parts.Length > 0 && rows.All(row => grid.Raw(row, index).Count(',') == parts.Length - 1))
                columns.AddRange(
                    parts.Select((part, i) => new SourceColumn(grid, first, count, index, part.Trim(), i))
                );
            else
                columns.Add(new SourceColumn(grid, first, count, index, name));
        }
        return columns;
    }
}
