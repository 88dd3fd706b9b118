using SaeTools.Engine.Estimation;

namespace SaeTools.Engine.Releases;

/// <summary>Tells the estimates of periods after the last one in which any area was observed.</summary>
internal sealed class Forecasts
{
    private readonly Dictionary<(EstimateSet, int), int> _lastObserved = [];

    public bool Include(SetCell row)
    {
        if (row.Table.Periods is not { } periods)
            return false;
        if (row.Set.Origin is AggregateRun run)
            return run.Sums[row.Cell].Members.All(member => Include(run.Rows[member]));
        EstimateSet set = row.Set;
        int indicator = set.Layout.IndicatorOf(row.Cell);
        if (!_lastObserved.TryGetValue((set, indicator), out int last))
        {
            IEnumerable<int> observed = set.Layout.CellsOf(indicator).Where(cell => double.IsFinite(set.Direct[cell]));
            last = observed.Select(cell => periods.Step[set.Layout.RowOf(cell)]).DefaultIfEmpty().Max();
            _lastObserved[(set, indicator)] = last;
        }
        return periods.Step[row.Row] > last;
    }
}
