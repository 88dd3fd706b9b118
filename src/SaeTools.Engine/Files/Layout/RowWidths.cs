using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// Checks that the lines of a text file have as many cells as its header, or differ from it all alike.
/// </summary>
internal static class RowWidths
{
    /// <summary>The columns' names, from the first cell of the rows on.</summary>
    /// <param name="headerWidth">The number of cells in the header's line; null if there is none.</param>
    public static string[] Fit(DataRows data, string[] names, int? headerWidth, RunContext context)
    {
        Grid grid = data.Grid;
        if (grid.Separator is null)
            return names;
        int[] widths = [.. data.Rows.Select(grid.Width)];
        bool areEven = widths.Length > 1 && !widths.AsSpan().ContainsAnyExcept(widths[0]);
        int usual = areEven ? widths[0] : widths.GroupBy(width => width).MaxBy(same => same.Count())!.Key;
        bool endEmpty = data.Rows.All(row => grid.IsEmpty(row, usual - 1));

        if (areEven && usual == headerWidth + 1 && !endEmpty && HasRowNames(data, context))
            return ["", .. names];
        if (areEven && usual < names.Length && usual > 1 && grid.Separator != ' ')
        {
            if (!endEmpty)
                context.Warn(
                    $"Every row ends before column {Wording.Quote(names[usual])}, which is read as empty. "
                        + "If a name in the header holds the separator, put quotation marks round it."
                );
            return names;
        }

        int expected = headerWidth is null ? usual : names.Length;
        foreach (int row in data.Rows)
        {
            int width = grid.Width(row);
            if (width == expected || width == headerWidth)
                continue;

            // Only the header, or only the rows, may end with a spare separator.
            bool endsSpare =
                width == usual && width >= names.Length && grid.Extent(row) <= Math.Max(names.Length, headerWidth ?? 0);
            if (!endsSpare)
                throw HasDittoMarks(grid, row) ? DittoMarks(grid.Line(row)) : Uneven(grid.Line(row), width, expected);
        }
        return names;
    }

    public static SaeException Uneven(long line, int width, int expected)
    {
        string mend =
            width > expected
                ? "Put quotation marks round a cell that holds the separator"
                : "Add the missing cells, or remove the line";
        return new SaeException(
            ErrorId.InvalidFile,
            $"Line {line} has {Wording.Count(width, "cell")} where the table has {expected}. {mend}."
        );
    }

    /// <summary>Two lone quotation marks make a cell that begins with the separator after the first.</summary>
    private static bool HasDittoMarks(Grid grid, int row) =>
        Enumerable
            .Range(0, grid.Width(row))
            .Any(column => grid.Raw(row, column) is [char first, ..] && first == grid.Separator && first != ' ');

    private static SaeException DittoMarks(int line) =>
        new(
            ErrorId.InvalidFile,
            $"Line {line} has quotation marks that join its cells. If they are ditto marks, write the values out."
        );

    /// <summary>R's write.table gives its row names no name. A decimal comma without quotes also adds a cell.</summary>
    private static bool HasRowNames(DataRows data, RunContext context)
    {
        string[] firsts = [.. data.Rows.Select(row => data.Grid.Text(row, 0))];
        if (firsts.Distinct(StringComparer.Ordinal).Count() < firsts.Length)
            return false;
        if (!RowNumbers.AreIn("", () => Column.Of("", firsts)))
            context.Warn(
                $"The header is one cell short, so the first cells ({Wording.FirstFew(firsts, 3)}) were read as row "
                    + "names, as R writes them. If another name is missing, add it, or give -Header."
            );
        return true;
    }
}
