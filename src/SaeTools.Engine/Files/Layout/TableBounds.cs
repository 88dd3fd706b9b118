using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Finds where the data ends and the notes below it begin.</summary>
internal sealed partial class TableBounds(Grid grid, RowKinds kinds, Header header)
{
    /// <summary>An area's name seldom has more words, and a note seldom fewer.</summary>
    private const int WordsInName = 2;

    /// <summary>A last area's name is seldom half again as long as any before it.</summary>
    private const double NoteLengthInKeys = 1.5;

    /// <summary>The row after the last of the data.</summary>
    public int FindEnd(RunContext context)
    {
        int lastData = grid.RowCount - 1;
        while (lastData >= header.FirstDataRow && !IsSurelyData(lastData))
            lastData--;
        int end = lastData + 1;
        while (end < grid.RowCount && !IsNote(end, lastData))
            end++;
        if (end < grid.RowCount && IsStray(end) && grid.Read(end, grid.FirstFilled(end)).Kind == CellKind.Number)
            context.Warn(
                $"The lone number {Wording.Quote(grid.FirstText(end))} below the table "
                    + $"({grid.Place(end)}) was left out."
            );
        return end;
    }

    private bool IsSurelyData(int row)
    {
        if (grid.Filled(row) < 2 || NotePattern().IsMatch(grid.FirstText(row)))
            return false;
        if (kinds.NumericColumns.Length == 0)
            return IsFullWidth(row);
        return kinds.IsData(row) || grid.HasNumbers(row) || (IsFullWidth(row) && !kinds.IsNaming(row));
    }

    /// <summary>A last area may have a name and nothing else, so a row is kept unless it reads like a note.</summary>
    private bool IsNote(int row, int lastData)
    {
        if (kinds.Extent < 2)
            return false;
        bool isDoubleSpaced = lastData > header.FirstDataRow && grid.FollowsEmptyRow(lastData);
        if (grid.FollowsEmptyRow(row) && row > header.FirstDataRow && !isDoubleSpaced)
            return true;
        string text = grid.FirstText(row);
        if (NotePattern().IsMatch(text) || text.Contains(": ", StringComparison.Ordinal) || IsStray(row))
            return true;
        bool isSentence = text.Count(c => c == ' ') + 1 > WordsInName;
        if (!IsFullWidth(row))
            return isSentence || kinds.IsNaming(row) || text.EndsWith(':');
        return isSentence && (text.EndsWith('.') || text.Length > NoteLengthInKeys * LongestKeyAbove(row));
    }

    /// <summary>One cell, under numbers or beside the table, where the rows above begin with their key.</summary>
    private bool IsStray(int row)
    {
        int column = grid.FirstFilled(row);
        return row > header.FirstDataRow
            && grid.Filled(row) == 1
            && column > grid.FirstFilled(row - 1)
            && (column >= kinds.Extent || kinds.NumericColumns.Contains(column));
    }

    private int LongestKeyAbove(int row) =>
        Enumerable
            .Range(header.FirstDataRow, row - header.FirstDataRow)
            .Select(other => grid.Raw(other, kinds.FirstColumn).Length)
            .DefaultIfEmpty(Limits.CellLength)
            .Max();

    private bool IsFullWidth(int row) => grid.Separator is null || grid.Width(row) >= kinds.Extent;

    [GeneratedRegex(
        @"^([*©†_]|#\s|\(\w\)\s|\[\w+\]\s" // A footnote's mark.
            + @"|[-=+`]{3,}$" // A rule, or the end of a Markdown fence.
            + @"|\(\d+ rows?\b" // A database client's count.
            + @"|(sources?|notes?|footnotes?|quellen?|stand|fuente|fonte|källa|bron)\s*:)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotePattern();
}
