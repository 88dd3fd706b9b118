using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Saving;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "AggregateEstimate")]
[OutputType(typeof(AreaEstimate))]
public sealed class GetAggregateEstimateCommand : ReplicateCommand
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Group { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateSet("Mean", "Total")]
    public string Statistic { get; set; } = "Mean";

    [Parameter, ValidateNotNull]
    public PSObject? Direct { get; set; }

    private protected override void Finish()
    {
        RequireInputColumns(Weight, Group);
        var options = new AggregateOptions(Group, Weight, Choice<AggregateStatistic>(Statistic))
        {
            Direct = Direct is null ? null : Records.ToTable(Direct),
        };
        foreach (SetCell sum in Take(new SumStep(options, ReplicateOptions), Rows))
            WriteObject(AreaEstimate.Row(sum.Set, sum.Cell));
    }
}
