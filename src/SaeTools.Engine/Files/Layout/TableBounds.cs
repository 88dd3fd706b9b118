using System.Text.RegularExpressions;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>Finds where the data ends and the notes below it begin.</summary>
internal sealed partial class TableBounds(Grid grid, RowKinds kinds, Header header)
{
    /// <summary>An area's name seldom has more words, and a note seldom fewer.</summary>
    private const int WordsInName = 2;

    /// <summary>As in "Kingston upon Hull, City of".</summary>
    private const int MostWordsInName = 5;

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
        if (end < grid.RowCount && Doubt(end) is { } doubt)
            context.Warn(doubt);
        return end;
    }

    /// <summary>A warning if the first row below the data might belong to it.</summary>
    private string? Doubt(int row)
    {
        string text = grid.FirstText(row);
        string cell = $"{Wording.Quote(text)} below the table ({grid.Place(row)})";
        if (IsStray(row))
        {
            bool isNumber = grid.Read(row, grid.FirstFilled(row)).Kind == CellKind.Number;
            return isNumber ? $"The lone number {cell} was left out." : null;
        }
        bool standsLikeArea = grid.IsLone(row) && IsFullWidth(row) && !grid.FollowsEmptyRow(row);
        bool readsLikeName = !IsMarkedAsNote(text) && !text.EndsWith('.') && Words(text) <= MostWordsInName;
        if (!standsLikeArea || !readsLikeName)
            return null;
        return $"{cell} was left out as a note. If it is an area, write NA for its values.";
    }

    private static bool IsMarkedAsNote(string text) =>
        NotePattern().IsMatch(text) || text.Contains(": ", StringComparison.Ordinal);

    private static int Words(string text) => text.Count(sign => sign == ' ') + 1;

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
        if (IsMarkedAsNote(text) || IsStray(row))
            return true;
        bool isSentence = Words(text) > WordsInName;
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
