namespace SaeTools.Engine.Models;

/// <summary>
/// Where a row's value of an indicator stands in a vector of cells: all rows of the first indicator, then all of the
/// second, and so on. A row is an area, or an area in one period. No other type knows this order.
/// </summary>
public readonly record struct CellLayout(int Rows, int Indicators = 1)
{
    public int Cells => Rows * Indicators;

    /// <summary>
    /// The length of a vector of cross terms: one for each row of two indicators, and otherwise none.
    /// </summary>
    public int CrossTerms => Indicators == 2 ? Rows : 0;

    public int Cell(int indicator, int row) => indicator * Rows + row;

    public int RowOf(int cell) => cell % Rows;

    public int IndicatorOf(int cell) => cell / Rows;

    /// <summary>One indicator's part of a vector of cells, indexed by row.</summary>
    public Span<T> Part<T>(T[] cells, int indicator) => cells.AsSpan(Cell(indicator, 0), Rows);

    /// <inheritdoc cref="Part{T}(T[], int)"/>
    public Span<T> Part<T>(Span<T> cells, int indicator) => cells.Slice(Cell(indicator, 0), Rows);

    /// <inheritdoc cref="Part{T}(T[], int)"/>
    public ReadOnlySpan<T> Part<T>(ReadOnlySpan<T> cells, int indicator) => cells.Slice(Cell(indicator, 0), Rows);

    public IEnumerable<int> CellsOf(int indicator) => Enumerable.Range(Cell(indicator, 0), Rows);

    /// <summary>All cells in the order in which they are emitted: a row's indicators together.</summary>
    public IEnumerable<int> RowByRow()
    {
        for (int row = 0; row < Rows; row++)
        {
            for (int indicator = 0; indicator < Indicators; indicator++)
                yield return Cell(indicator, row);
        }
    }
}
