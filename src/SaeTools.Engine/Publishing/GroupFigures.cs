using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Publishing;

/// <summary>A figure for a whole group, from outside the model. NaN is "none".</summary>
internal readonly record struct GroupFigure(double Value, double Variance)
{
    public static readonly GroupFigure None = new(double.NaN, double.NaN);
}

/// <summary>
/// A table of figures for groups, such as a survey's regional estimates. It has a column for each indicator, or else
/// the columns Indicator and Estimate.
/// </summary>
internal sealed class GroupFigures
{
    private const string IndicatorColumn = "Indicator";
    private const string EstimateColumn = "Estimate";

    /// <summary>Where rows of estimates have their error; the best first.</summary>
    private static readonly Uncertainty[] ErrorsOfEstimates =
    [
        new(UncertaintyKind.StandardError, ["IntervalRmse"]),
        new(UncertaintyKind.StandardError, ["Rmse"]),
        new(UncertaintyKind.Variance, ["Mse"]),
    ];

    private readonly AreaTable _table;
    private readonly string _parameter;
    private readonly string? _errorColumn;
    private readonly RunContext _context;

    /// <param name="parameter">As it is typed, for messages.</param>
    /// <param name="errorColumn">Of the standard errors; null to find them by name.</param>
    public GroupFigures(Table table, string parameter, string? errorColumn, RunContext context)
    {
        if (table.RowCount == 0 || table.Columns.Count == 0)
            throw Refusal($"{parameter} has no records. Give one for each group, for example from Get-DirectEstimate.");
        _table = AreaTable.OfUnits(table, (table.Find(ColumnNames.Area) ?? table.Columns[0]).Name);
        _parameter = parameter;
        _errorColumn = errorColumn;
        _context = context;
    }

    /// <summary>Whether the last match found a sampling error for every indicator.</summary>
    public bool HasErrors { get; private set; } = true;

    /// <summary>Whether it told periods apart.</summary>
    public bool HasPeriods { get; private set; }

    /// <summary>The figure of each group, which is none if the table lacks it.</summary>
    public GroupFigure[] Match(RowGroup[] groups, Grouping grouping, IReadOnlyList<SetCell> rows)
    {
        var keys = new GroupKeys(_table, groups, grouping, rows);
        HasPeriods = keys.HasPeriods;
        var figures = new GroupFigure[groups.Length];
        ILookup<string, int> byIndicator = Enumerable
            .Range(0, groups.Length)
            .ToLookup(g => rows[groups[g].Members[0]].Indicator, StringComparer.OrdinalIgnoreCase);
        foreach (IGrouping<string, int> indicator in byIndicator)
        {
            (string column, Func<int, bool> isOwn) = Find(indicator.Key, isOnly: byIndicator.Count == 1);
            double[] values = _table.Numbers(column, _context);
            double[]? variances = Variances(column, values);
            HasErrors &= variances is not null;
            foreach (int g in indicator)
            {
                figures[g] = keys.RowsOf(g).Where(isOwn).ToArray() switch
                {
                    [] => GroupFigure.None,
                    [int row] => new GroupFigure(values[row], variances?[row] ?? double.NaN),
                    int[] several => throw Ambiguous(groups[g], several),
                };
            }
        }
        if (keys.Unmatched is [_, ..] unmatched)
            _context.Note($"{_parameter} has rows that match no group: {Wording.FirstFew(unmatched)}.");
        return figures;
    }

    /// <returns>The indicator's column, and which rows of it are that indicator's.</returns>
    private (string Column, Func<int, bool> IsOwn) Find(string indicator, bool isOnly)
    {
        Table table = _table.Table;
        if (table.Find(indicator) is { } own)
            return (own.Name, _ => true);
        if (table.Find(EstimateColumn) is { } estimates)
        {
            if (table.Find(IndicatorColumn) is { } names)
                return (estimates.Name, row => ColumnNames.Same(names.Text(row) ?? "", indicator));
            if (isOnly)
                return (estimates.Name, _ => true);
        }
        throw new SaeException(
            ErrorId.ColumnNotFound,
            $"{_parameter} has no figures of {Wording.Quote(indicator)}. Give their column that name, or call it "
                + $"Estimate{(isOnly ? "" : " and name each row's indicator in a column Indicator")}. "
                + $"The columns are {Wording.FirstFew([.. table.Columns.Select(column => column.Name)], 15)}."
        );
    }

    private double[]? Variances(string column, double[] values)
    {
        Uncertainty? named = _errorColumn is null ? null : new(UncertaintyKind.StandardError, [_errorColumn]);
        if (ColumnNames.Same(column, EstimateColumn))
            named ??= Array.Find(ErrorsOfEstimates, error => _table.Table.Find(error.Columns[0]) is not null);
        var options = new ModelOptions { Uncertainty = named };
        return SamplingVariances.Read(_table, column, values, 0, options, _context)?.Values;
    }

    private SaeException Ambiguous(RowGroup group, int[] rows) =>
        new(
            ErrorId.DuplicateArea,
            $"Rows {rows[0] + 1} and {rows[1] + 1} of {_parameter} both belong to the group "
                + $"{Wording.Quote(group.Name)}. Keep one of them, or name what tells them apart in -Group."
        );

    private static SaeException Refusal(string message) => new(ErrorId.InvalidArgument, message);
}
