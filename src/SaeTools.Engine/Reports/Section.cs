using System.Runtime.CompilerServices;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Releases;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Reports;

/// <summary>One indicator of one fit, as a page shows it: the rows received, with the user's edits.</summary>
internal sealed class Section
{
    private readonly RowEdits _edits;

    public Section(ReportedFit fit, int[] cells, AreaLabels labels)
    {
        _edits = fit.Edits;
        Set = fit.Set;
        Cells = cells;
        Labels = labels;
        Checks = [.. fit.Checks.Where(check => check.Indicator == Indicator)];
        // The rates of the young may be a thousandth of those of the old, and need their digits too.
        IEnumerable<int> finest = cells
            .GroupBy(Subgroup)
            .MinBy(own => own.Sum(cell => double.MaxNumber(Set.Mse[cell], 0)))!;
        Format = Figures.Matching(finest.Select(cell => Math.Sqrt(Set.Mse[cell])));
        Latest = OfLatestPeriod(cells, Step);
        HasLabels = cells.Any(cell => Label(cell) is not null);
    }

    public EstimateSet Set { get; }

    /// <summary>Distinct, in order of arrival.</summary>
    public int[] Cells { get; }

    /// <summary>Those of the latest period, or all if there are no periods.</summary>
    public int[] Latest { get; }

    /// <summary>Those whose direct estimates, and so whose residuals, may be shown.</summary>
    public IEnumerable<int> WithSurvey => Cells.Where(cell => !_edits.HidesDirect(new SetCell(Set, cell)));

    public AreaLabels Labels { get; }

    public bool HasLabels { get; }

    public CheckResult[] Checks { get; }

    /// <summary>For a value in the indicator's units.</summary>
    public Func<double, string> Format { get; }

    public string Indicator => Set.Indicator(Cells[0]);

    /// <summary>Null unless the cells are sums over areas.</summary>
    public AggregateRun? Sums => Set.Origin as AggregateRun;

    /// <summary>Whether its rows are groups of areas. A sum over an area's own cells is still that area.</summary>
    public bool IsOfGroups => Places.IsGroup(new SetCell(Set, Cells[0]));

    /// <summary>False where an area has several cells of -By.</summary>
    public bool HasOneRowEach => Latest.DistinctBy(Set.Area).Count() == Latest.Length;

    public string Heading =>
        Sums switch
        {
            null => Indicator,
            { Columns.Group: null } => $"{Indicator}: {Combination} of all areas",
            _ => $"{Indicator}: {Combination} by {Sums.Columns.Group}",
        };

    public Periods? Periods => Set.Input.Periods;

    /// <summary>
    /// Empty without periods, else such as " in 2024". One after the last direct estimate is a forecast.
    /// </summary>
    public string InLatest
    {
        get
        {
            if (Periods is null)
                return "";
            bool IsAsLate(int cell) => Step(cell) >= Step(Latest[0]) && Set.Source[cell] == EstimateSource.Composite;
            bool isForecast = Sums is null && !Set.Cells.Any(IsAsLate);
            return $" in {Period(Latest[0])}{(isForecast ? " (a forecast)" : "")}";
        }
    }

    private string? Combination =>
        new SetCell(Set, Cells[0]).IsAdditive ? Sums?.Statistic.ToString().ToLowerInvariant() : "pooled figure";

    /// <summary>
    /// A period with under half as many rows as the fullest, as when a few areas report early, is passed over.
    /// </summary>
    public static int[] OfLatestPeriod(int[] rows, Func<int, int> step)
    {
        ILookup<int, int> periods = rows.ToLookup(step);
        int fullest = periods.Max(period => period.Count());
        return [.. periods.Where(period => 2 * period.Count() >= fullest).MaxBy(period => period.Key)!];
    }

    public int Step(int cell) => Periods?.Step[Set.Layout.RowOf(cell)] ?? 0;

    public string? Period(int cell) => Periods?.Label(Set.Layout.RowOf(cell));

    public string? Label(int cell) => Labels.Of(new SetCell(Set, cell));

    public string Name(int cell) => Labels.Name(new SetCell(Set, cell)) + (Subgroup(cell) is { } own ? $", {own}" : "");

    public string? Subgroup(int cell) => new SetCell(Set, cell).Subgroup;

    public double Estimate(int cell) => Shown(cell, Set.Estimate[cell]);

    public double Lower(int cell) => Shown(cell, Set.Bound(cell, -1));

    public double Upper(int cell) => Shown(cell, Set.Bound(cell, 1));

    public double Rmse(int cell) => Shown(cell, Math.Sqrt(Set.Mse[cell]));

    public double Cv(int cell) => Shown(cell, Set.Cv(cell));

    public double Direct(int cell) => Shown(cell, Set.Direct[cell]);

    public double DirectVariance(int cell) => Shown(cell, Set.DirectVariance[cell]);

    public double DirectCv(int cell) => Shown(cell, Set.DirectCv(cell));

    public string? Reliability(int cell) => _edits.Text(new(Set, cell), nameof(Reliability), Set.Reliability(cell));

    public string? Source(int cell) => _edits.Text(new(Set, cell), nameof(Source), Set.Source[cell].ToString());

    public string? Kept(Column column, int cell) => _edits.Text(new SetCell(Set, cell), column);

    /// <summary>The column has the name of the method that asks.</summary>
    private double Shown(int cell, double own, [CallerMemberName] string column = "") =>
        _edits.Number(new SetCell(Set, cell), column, own);
}
