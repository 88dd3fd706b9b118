using System.Text;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Files;

/// <summary>
/// A file's rows as they stand, titles and notes included. All cells share one buffer; empty rows are left out.
/// </summary>
internal sealed class Grid(IReadOnlyList<string> missingValues, int capacity = 1024, int cells = 16)
{
    private const long MostCharacters = 2L * Limits.FileBytes;

    // Cell i is _text[_cellEnds[i].._cellEnds[i + 1]], and row r has the cells _rowEnds[r] to _rowEnds[r + 1] - 1.
    private readonly List<int> _cellEnds = new(Math.Min(cells, Limits.Cells) + 2) { 0 };
    private readonly List<int> _rowEnds = [0];
    private readonly List<int> _lines = [];
    private readonly List<bool> _afterGap = [];
    private readonly Dictionary<int, double> _typed = [];
    private readonly double[] _missingNumbers =
    [
        .. missingValues.Select(value => NumberText.Read(value).WithPoint).Where(double.IsFinite),
    ];
    private char[] _text = new char[capacity];
    private int _length;
    private bool _gap;

    /// <summary>The separator of a text file; null for a worksheet, whose rows cannot be too short.</summary>
    public char? Separator { get; init; }

    public int RowCount => _lines.Count;

    public string Place(int row) => $"{(Separator is null ? "row" : "line")} {_lines[row]}";

    public int Line(int row) => _lines[row];

    public bool FollowsEmptyRow(int row) => _afterGap[row];

    public int Width(int row) => _rowEnds[row + 1] - _rowEnds[row];

    /// <summary>The width without the empty cells at the end.</summary>
    public int Extent(int row)
    {
        int extent = Width(row);
        while (extent > 0 && IsEmpty(row, extent - 1))
            extent--;
        return extent;
    }

    public int Filled(int row)
    {
        int filled = 0;
        for (int column = 0; column < Width(row); column++)
            filled += IsEmpty(row, column) ? 0 : 1;
        return filled;
    }

    public int FirstFilled(int row) => Enumerable.Range(0, Width(row)).First(column => !IsEmpty(row, column));

    public string FirstText(int row) => Text(row, FirstFilled(row));

    /// <summary>Whether the row has one cell, like a title or a heading.</summary>
    public bool IsLone(int row)
    {
        int filled = 0;
        for (int column = 0; column < Width(row) && filled < 2; column++)
            filled += IsEmpty(row, column) ? 0 : 1;
        return filled == 1;
    }

    /// <summary>Whether the row could be data of any table: two cells or more, and a number after the first.</summary>
    public bool HasNumbers(int row) =>
        Filled(row) > 1 && Enumerable.Range(1, Width(row) - 1).Any(column => !Read(row, column).CouldBeName);

    public bool AreAlike(int row, int other)
    {
        for (int column = 0; column < Math.Max(Width(row), Width(other)); column++)
        {
            if (!Raw(row, column).Trim().SequenceEqual(Raw(other, column).Trim()))
                return false;
        }
        return true;
    }

    /// <summary>A copy of some rows, from column <paramref name="left"/> up to <paramref name="right"/>.</summary>
    public Grid Part(IEnumerable<int> rows, int left = 0, int right = int.MaxValue)
    {
        var part = new Grid(missingValues) { Separator = Separator };
        foreach (int row in rows)
        {
            part._gap |= FollowsEmptyRow(row);
            for (int column = left; column < Math.Min(right, Width(row)); column++)
            {
                if (StoredNumber(row, column) is { } stored)
                    part.Add(stored, Raw(row, column).ToString());
                else
                    part.Add(Raw(row, column));
            }
            part.EndRow(Line(row));
        }
        return part;
    }

    public bool IsEmpty(int row, int column) => Raw(row, column).IsWhiteSpace();

    public ReadOnlySpan<char> Raw(int row, int column)
    {
        int cell = _rowEnds[row] + column;
        return cell < _rowEnds[row + 1]
            ? _text.AsSpan(_cellEnds[cell], _cellEnds[cell + 1] - _cellEnds[cell])
            : default;
    }

    public string Text(int row, int column) => Bare(Raw(row, column)).ToString();

    /// <summary>Trimmed, and without the ="…" by which exports keep Excel from dropping the zero of 01001.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> text = cell.Trim();
        return text is ['=', '"', .., '"'] ? text[2..^1] : text;
    }

    public CellReading Read(int row, int column)
    {
        ReadOnlySpan<char> text = Raw(row, column);
        CellReading cell = StoredNumber(row, column) is { } stored ? NumberText.Read(stored) : NumberText.Read(text);
        if (missingValues.Count == 0)
            return cell;
        bool isListedNumber = cell.Kind == CellKind.Number && _missingNumbers.Contains(cell.AnyValue);
        return isListedNumber || IsListedMissing(text) ? new CellReading(CellKind.Marker) : cell;
    }

    public bool IsListedMissing(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < missingValues.Count; i++)
        {
            if (text.Trim().Equals(missingValues[i].AsSpan().Trim(), StringComparison.OrdinalIgnoreCase))
                return true;
        }
        return false;
    }

    public void Add(ReadOnlySpan<byte> utf8) => EndCell(Encoding.UTF8.GetChars(utf8, Reserve(utf8.Length)));

    public void Add(ReadOnlySpan<char> text)
    {
        text.CopyTo(Reserve(text.Length));
        EndCell(text.Length);
    }

    /// <summary>A worksheet's number, which no convention can make ambiguous.</summary>
    public void Add(double value, string text)
    {
        _typed[_cellEnds.Count - 1] = value;
        Add(text);
    }

    public void EndRow(int line)
    {
        int first = _rowEnds[^1];
        int start = _cellEnds[first];
        if (_text.AsSpan(start, _length - start).IsWhiteSpace())
        {
            _cellEnds.RemoveRange(first + 1, _cellEnds.Count - first - 1);
            _length = start;
            _gap = true;
            return;
        }
        _rowEnds.Add(_cellEnds.Count - 1);
        _lines.Add(line);
        _afterGap.Add(_gap);
        _gap = false;
        if (RowCount > Limits.Rows)
            throw Limits.Exceeded("The table", Limits.Rows, "rows", "Split it.");
        if (_cellEnds.Count > Limits.Cells)
            throw Limits.Exceeded(
                "The table",
                Limits.Cells,
                "cells",
                "Split it, or leave out columns that you do not need."
            );
    }

    private double? StoredNumber(int row, int column)
    {
        if (_typed.Count == 0 || IsEmpty(row, column))
            return null;
        return _typed.TryGetValue(_rowEnds[row] + column, out double value) ? value : null;
    }

    private Span<char> Reserve(int count)
    {
        long needed = _length + (long)count;
        if (needed > MostCharacters)
            throw Limits.Exceeded("The table", MostCharacters, "characters", "Split it.");
        if (needed > _text.Length)
            Array.Resize(ref _text, (int)Math.Min(MostCharacters, 2 * needed));
        return _text.AsSpan(_length);
    }

    private void EndCell(int length)
    {
        if (length > Limits.CellLength)
        {
            string before = RowCount > 0 ? Place(RowCount - 1) : "the start";
            const string Mend = "Look for a quotation mark that is never closed.";
            throw Limits.Exceeded($"A cell after {before}", Limits.CellLength, "characters", Mend);
        }
        _length += length;
        _cellEnds.Add(_length);
        if (_cellEnds.Count - 1 - _rowEnds[^1] > Limits.Columns)
            throw Limits.Exceeded(
                "A row",
                Limits.Columns,
                "columns",
                "Check -Delimiter, or leave out columns that you do not need."
            );
    }
}
