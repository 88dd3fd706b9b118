using System.Text.RegularExpressions;

namespace SaeTools.Engine.Files;

/// <summary>Finds where the data ends, and checks that what lies inside is one table and what lies outside is none.</summary>
internal sealed partial class TableBounds(Grid grid, RowKinds kinds, Header header)
{
    /// <summary>The row after the last of the data.</summary>
    public int FindEnd()
    {
        int lastData = grid.RowCount - 1;
        while (lastData >= header.FirstDataRow && !IsSurelyData(lastData))
            lastData--;
        int end = lastData + 1;
        while (end < grid.RowCount && !IsNote(end, lastData))
            end++;

        CheckTitles();
        for (int row = header.FirstDataRow; row < end; row++)
            CheckNoSecondHeader(row, end);
        for (int row = header.FirstDataRow; row < end; row++)
            CheckWidth(row);
        return end;
    }

    private bool IsSurelyData(int row) =>
        grid.Filled(row) > 1
        && !NotePattern().IsMatch(FirstText(row))
        && (
            kinds.NumericColumns.Length == 0
                ? grid.Separator is null || grid.Width(row) >= kinds.Extent
                : kinds.IsData(row) || kinds.HasNumbers(row) || (IsFullWidth(row) && !kinds.IsNaming(row))
        );

    /// <summary>A last area may have a name and nothing else, so a row is kept unless it reads like a note.</summary>
    private bool IsNote(int row, int lastData)
    {
        string text = FirstText(row);
        if (kinds.Extent < 2)
            return false;
        if (
            grid.FollowsEmptyRow(row)
            && row > header.FirstDataRow
            && !(lastData > header.FirstDataRow && grid.FollowsEmptyRow(lastData))
        )
            return true;
        if (NotePattern().IsMatch(text) || text.Contains(": ", StringComparison.Ordinal))
            return true;
        int words = text.Count(c => c == ' ') + 1;
        if (!IsFullWidth(row))
            return words > 2 || kinds.IsNaming(row);
        int longestKey = Enumerable
            .Range(header.FirstDataRow, row - header.FirstDataRow)
            .Select(other => grid.Raw(other, kinds.FirstColumn).Length)
            .DefaultIfEmpty(int.MaxValue / 2)
            .Max();
        return words > 2 && (text.EndsWith('.') || text.Length > longestKey * 3 / 2);
    }

    private bool IsFullWidth(int row) => grid.Separator is null || grid.Width(row) >= kinds.Extent;

    private string FirstText(int row) =>
        grid.Text(row, Enumerable.Range(0, grid.Width(row)).First(column => !grid.IsEmpty(row, column)));

    /// <summary>A smaller table above this one would otherwise pass for titles.</summary>
    private void CheckTitles()
    {
        int top = header.Row >= 0 ? header.Row : header.FirstDataRow;
        for (int row = 1; row + 1 < top; row++)
        {
            if (
                kinds.HasNumbers(row)
                && kinds.HasNumbers(row + 1)
                && grid.Filled(row - 1) >= grid.Filled(row)
                && !kinds.HasNumbers(row - 1)
            )
                throw SecondTable(top);
        }
    }

    private void CheckNoSecondHeader(int row, int end)
    {
        if (row == header.FirstDataRow || row + 1 >= end)
            return;
        bool repeatsHeader =
            header.Row >= 0
            && grid.Raw(row, kinds.FirstColumn).Trim().SequenceEqual(grid.Raw(header.Row, kinds.FirstColumn).Trim())
            && Enumerable.Range(0, kinds.Extent).All(column => grid.Text(row, column) == grid.Text(header.Row, column));
        bool isSetOff =
            grid.FollowsEmptyRow(row)
            || (
                grid.Extent(row - 1) <= kinds.FirstColumn + 1
                && (grid.FollowsEmptyRow(row - 1) || !IsFullWidth(row - 1))
            );
        if (
            repeatsHeader
            || (
                isSetOff
                && grid.Filled(row) > 1
                && !kinds.HasNumbers(row)
                && kinds.IsNaming(row)
                && kinds.HasNumbers(row + 1)
            )
        )
            throw SecondTable(row);
    }

    private void CheckWidth(int row)
    {
        int width = grid.Width(row),
            named = header.Names.Length;
        if (grid.Separator is null || width == (header.Row >= 0 ? grid.Width(header.Row) : kinds.Width))
            return;
        // Only the header, or only the rows, may end with a spare separator.
        if (
            header.Row >= 0
            && width == kinds.Width
            && width >= named
            && grid.Extent(row) <= Math.Max(named, grid.Width(header.Row))
        )
            return;
        int expected = header.Row >= 0 ? named : kinds.Width;
        if (header.Row >= 0 && width == named)
            return;
        string mend =
            width > expected
                ? "Put quotation marks round a cell that holds the separator"
                : "Add the missing cells, or remove the line";
        throw new SaeException(
            ErrorId.InvalidFile,
            $"Line {grid.Line(row)} has {Wording.Count(width, "cell")} where the table has {expected}. {mend}, or give -Delimiter or -Skip."
        );
    }

    private SaeException SecondTable(int row) =>
        new(
            ErrorId.AmbiguousFormat,
            $"A second table begins at {grid.Place(row)}. Give each table a file or sheet of its own, or read the last one with -Skip {grid.Line(row) - 1}."
        );

    [GeneratedRegex(
        @"^([*©†_]|#\s|\(\w\)\s|\[\w+\]\s|(sources?|notes?|footnotes?|quellen?|stand|fuente|fonte|källa|bron)\s*:)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotePattern();
}
