using SaeTools.Engine.Estimation;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Tables;
using SaeTools.Engine.Units;

namespace SaeTools.Engine.Saving;

/// <summary>
/// A unit-level model. It holds the survey's records, which its checks need, but only sums of a census.
/// </summary>
public sealed record UnitModelStep(Table Records, Formula Formula, NestedErrorOptions Options) : Step
{
    internal override bool HoldsRecords => true;

    /// <summary>The step that repeats a fit of <see cref="NestedErrorEstimator"/>.</summary>
    public static UnitModelStep Of(EstimateSet set)
    {
        var run = (UnitRun)set.Origin;
        AreaTable records = run.Survey.Records;
        NestedErrorOptions options = run.Options with { Area = records.KeyColumns };
        IEnumerable<Column> used = NestedErrorEstimator
            .Requests(records.KeyColumns, run.Survey.Formula, options, name => records.Table.Find(name) is not null)
            .Select(request => records.Table.Require(request.Name));
        return new UnitModelStep(new Table([.. used.Distinct()], records.RowCount), run.Survey.Formula, options);
    }

    public override SetCell[] Run(SetCell[] rows, RunContext context) =>
        [.. NestedErrorEstimator.Estimate(Records, Formula, Options, context).Rows];
}
