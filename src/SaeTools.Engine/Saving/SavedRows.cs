using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Saving;

/// <summary>Rows of estimates, with the columns that the user added to them after the fit.</summary>
public sealed record SavedRows(SetCell[] Rows, AddedColumn[] Added);

/// <param name="Rows">The positions of the rows that have the column.</param>
/// <param name="Values">One for each of those.</param>
public sealed record AddedColumn(int[] Rows, Column Values);
