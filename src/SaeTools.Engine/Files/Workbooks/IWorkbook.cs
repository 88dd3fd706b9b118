using System.Globalization;

namespace SaeTools.Engine.Files;

/// <summary>The sheets of a workbook of any format, in the order of their tabs.</summary>
internal interface IWorkbook : IDisposable
{
    IReadOnlyList<SheetTab> Tabs { get; }

    /// <param name="mostRows">Enough rows that hold anything; more may be given.</param>
    Sheet Read(int tab, int mostRows, RunContext context);
}

internal sealed record SheetTab(string Name, bool IsVisible);

/// <param name="Text">Null for an empty cell. It may hold the signs of <see cref="CellMarks"/>.</param>
/// <param name="Number">Null unless the cell is stored as a number.</param>
internal readonly record struct SheetCell(string? Text, double? Number = null)
{
    /// <summary>The largest whole number that is written out in full, as a code should be.</summary>
    private const double LargestCode = 1e18;

    /// <param name="digits">The width to which the cell's format pads a whole number with zeros.</param>
    public static SheetCell Of(double number, int digits = 1)
    {
        bool isWhole = double.IsInteger(number) && Math.Abs(number) < LargestCode;
        string text = number.ToString(isWhole ? new string('0', digits) : "R", CultureInfo.InvariantCulture);
        return new SheetCell(text, double.IsFinite(number) ? number : null);
    }
}

/// <param name="Number">From 1, as the program shows it.</param>
internal sealed record SheetRow(int Number, SheetCell[] Cells);

/// <summary>Rows count from 1 and columns from 0. Both ends are included.</summary>
internal sealed record MergedCells(int FirstRow, int LastRow, int FirstColumn, int LastColumn);

/// <summary>The rows of a sheet that hold anything, in order.</summary>
internal sealed class Sheet
{
    public List<SheetRow> Rows { get; } = [];

    public List<MergedCells> Merges { get; } = [];

    public long CellCount { get; private set; }

    public static SaeException TooLarge(long limit, string unit) =>
        Limits.Exceeded("The worksheet", limit, unit, "Delete what stands far outside the table, or split it.");

    /// <param name="cells">Up to the last that holds anything.</param>
    public void Add(int number, SheetCell[] cells)
    {
        if (cells.Length == 0)
            return;
        CellCount += cells.Length;
        if (CellCount > Limits.Cells)
            throw TooLarge(Limits.Cells, "cells");
        Rows.Add(new SheetRow(number, cells));
    }
}
