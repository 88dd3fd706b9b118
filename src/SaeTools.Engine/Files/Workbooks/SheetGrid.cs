using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Lays a sheet's cells into a grid as a spreadsheet program shows them.</summary>
internal static class SheetGrid
{
    public static Grid Of(Sheet sheet, ImportOptions options, RunContext context)
    {
        List<SheetRow> rows = [.. sheet.Rows];
        int[] numbers = [.. rows.Select(row => row.Number)];
        foreach (MergedCells merge in sheet.Merges)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Merge(rows, numbers, merge);
        }

        var grid = new Grid(options.MissingValues);
        List<string> uncalculated = [];
        int previous = options.Skip ?? 0;
        foreach (SheetRow row in rows.Where(row => row.Number > (options.Skip ?? 0)))
        {
            if (row.Number > previous + 1)
                grid.EndRow(row.Number - 1);
            for (int column = 0; column < row.Cells.Length; column++)
            {
                if (row.Cells[column].Text == CellMarks.Uncalculated)
                    uncalculated.Add($"{ColumnLetters(column)}{row.Number}");
                Add(grid, row.Cells[column]);
            }
            grid.EndRow(row.Number);
            previous = row.Number;
        }
        if (uncalculated.Count > 0)
            context.Warn(
                $"{Wording.Count(uncalculated.Count, "formula")} without a stored value "
                    + $"({Wording.FirstFew(uncalculated)}): each is read as missing. "
                    + "Open the workbook in a spreadsheet program, recalculate it, and save it there."
            );
        return grid;
    }

    private static void Add(Grid grid, SheetCell cell)
    {
        if (cell.Number is { } number)
            grid.Add(number, cell.Text!);
        else
            grid.Add(cell.Text is null or CellMarks.Uncalculated ? "" : CellMarks.WithoutNotes(cell.Text));
    }

    /// <summary>
    /// Only the first of merged cells is shown, and it stands for every row of data beside it. Titles and headers are
    /// not repeated, nor are cells across columns: the gaps there are how a header's spans are found.
    /// </summary>
    private static void Merge(List<SheetRow> rows, int[] numbers, MergedCells merge)
    {
        int first = Array.BinarySearch(numbers, merge.FirstRow);
        if (first < 0 || merge.FirstColumn < 0 || merge.FirstColumn >= rows[first].Cells.Length)
            return;
        SheetCell shown = rows[first].Cells[merge.FirstColumn];
        int end = first + 1;
        while (end < rows.Count && numbers[end] <= merge.LastRow)
            end++;
        bool isData = end > first + 1 && rows[first..end].Any(row => row.Cells.Any(IsValue));
        for (int i = first; i < end; i++)
        {
            SheetCell[] cells = [.. rows[i].Cells];
            for (int column = merge.FirstColumn; column <= merge.LastColumn && column < cells.Length; column++)
                cells[column] = default;
            if (i == first || (isData && cells.Any(cell => cell.Text is not null)))
            {
                Array.Resize(ref cells, Math.Max(cells.Length, merge.FirstColumn + 1));
                cells[merge.FirstColumn] = shown;
            }
            rows[i] = rows[i] with { Cells = cells };
        }
    }

    /// <summary>A number that could not name a column, or a sign for no value that is not a letter.</summary>
    private static bool IsValue(SheetCell cell)
    {
        CellReading reading = cell.Number is { } number ? NumberText.Read(number) : NumberText.Read(cell.Text);
        return reading.Kind == CellKind.Marker ? !cell.Text!.Any(char.IsLetter) : !reading.CouldBeName;
    }

    /// <summary>A for 0, AA for 26.</summary>
    private static string ColumnLetters(int column) =>
        (column < 26 ? "" : ColumnLetters(column / 26 - 1)) + (char)('A' + column % 26);
}
