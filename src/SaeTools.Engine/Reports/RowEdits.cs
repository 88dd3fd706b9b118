using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>
/// What the user has changed in rows of estimates, which a page and a workbook then show alike. A blanked figure takes
/// with it the columns from which it could be worked out.
/// </summary>
public sealed class RowEdits
{
    private static readonly string[] Survey = ["Direct", "DirectVariance", "DirectCv"];
    private static readonly string[] Result = ["Estimate", "Lower", "Upper"];

    /// <summary>Estimate = Shrinkage × Direct + (1 − Shrinkage) × Synthetic.</summary>
    private static readonly string[] WithSurvey = [.. Survey, "Synthetic", "Shrinkage"];
    private static readonly string[] WithResult = [.. Result, .. WithSurvey, "Mse", "Rmse", "Cv", "IntervalRmse"];

    private readonly Dictionary<(SetCell Row, string Column), object?> _own = [];
    private readonly Dictionary<(SetCell Row, Column Column), object?> _kept = [];
    private readonly HashSet<(EstimateOrigin, int)> _withoutSurvey = [];
    private readonly HashSet<(EstimateOrigin, int)> _withoutResult = [];

    /// <summary>In one of a row's own columns. Null is a blank.</summary>
    public void Add(SetCell row, string column, object? value)
    {
        _own.TryAdd((row, column), value);
        bool blanksResult = value is null && Result.Contains(column);
        bool blanksSurvey = value is null && Survey.Contains(column);
        if (!blanksResult && !blanksSurvey)
            return;
        _withoutSurvey.Add((row.Set.Origin, row.Cell));
        if (blanksResult)
            _withoutResult.Add((row.Set.Origin, row.Cell));
        foreach (string other in blanksResult ? WithResult : WithSurvey)
            _own[(row, other)] = null;
    }

    /// <summary>In a column of -Keep.</summary>
    public void Add(SetCell row, Column kept, object? value) => _kept[(row, kept)] = value;

    public bool HidesEstimate(SetCell row) => _withoutResult.Contains((row.Set.Origin, row.Cell));

    /// <summary>The rows' own table, with the blanks that follow from the user's.</summary>
    public Table Applied(Table table, SetCell[] rows)
    {
        object? Shown(Column column, int row) => _own.GetValueOrDefault((rows[row], column.Name), column[row]);
        Column Edited(Column column) => Column.Of(column.Name, rows.Select((_, row) => Shown(column, row)));
        return _withoutSurvey.Count == 0 ? table : new Table([.. table.Columns.Select(Edited)], table.RowCount);
    }

    internal bool HidesDirect(SetCell row) => _withoutSurvey.Contains((row.Set.Origin, row.Cell));

    /// <summary>A text in place of a figure counts as a blank.</summary>
    internal double Number(SetCell row, string column, double own) =>
        _own.TryGetValue((row, column), out object? value) ? Column.NumberOf(value) ?? double.NaN : own;

    internal string? Text(SetCell row, string column, string? own) =>
        _own.TryGetValue((row, column), out object? value) ? SheetWriter.TextOf(value) : own;

    internal string? Text(SetCell row, Column kept) =>
        _kept.TryGetValue((row, kept), out object? value) ? SheetWriter.TextOf(value) : kept.Text(row.Row);
}
