using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Formulas;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;

namespace SaeTools.Engine.Saving;

/// <summary>A regression on survey records, applied to the areas' means.</summary>
public sealed record SyntheticStep(
    Table Records,
    Table? Population,
    Formula Formula,
    SyntheticOptions Options,
    RowOptions Rows
) : Step
{
    internal override bool HoldsRecords => true;

    public override SetCell[] Run(SetCell[] rows, RunContext context) =>
        [.. SyntheticEstimator.Estimate(Records, Population, Formula, Options, Rows, context).Rows];

    internal override Step SelfContained(EstimateSet result, RunContext context)
    {
        SurveyDesign design = Options.Design with { Area = AreaTable.OfUnits(Records, Options.Design.Area).KeyColumns };
        Table used = SurveyFile.Read(RecordSource.Of(Records), Formula, Options with { Design = design }, context);
        string[] names = [.. used.Columns.Select(column => column.Name)];
        return this with
        {
            Records = new Table([.. names.Select(Records.Require)], Records.RowCount),
            Options = Options with
            {
                Design = design with { Replicates = design.Replicates?.Among(names, design.Weight!) },
            },
        };
    }
}
