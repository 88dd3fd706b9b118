using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Saving;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "BenchmarkedEstimate")]
[OutputType(typeof(AreaEstimate))]
public sealed class GetBenchmarkedEstimateCommand : StepCommand
{
    [Parameter(Position = 0), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Group { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public object? Target { get; set; }

    [Parameter, ValidateSet("Ratio", "Difference", "MseWeighted")]
    public string Method { get; set; } = "Ratio";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public object? TargetStandardError { get; set; }

    [Parameter, ValidateSet("Mean", "Total")]
    public string Statistic { get; set; } = "Mean";

    [Parameter]
    public SwitchParameter KeepEarlier { get; set; }

    private protected override void Finish()
    {
        RequireInputColumns(Weight, Group);
        SetCell[] rows = Rows;
        BenchmarkTargets targets = TargetArgument.Read(
            Target,
            TargetStandardError,
            hasGroups: Group is not null,
            rows[0].Table.Table
        );
        var options = new BenchmarkOptions(Weight, Group, targets, Choice<BenchmarkMethod>(Method))
        {
            Statistic = Choice<AggregateStatistic>(Statistic),
            KeepEarlier = KeepEarlier,
        };
        SetCell[] revised = Take(new BenchmarkStep(options), rows);
        WriteForEach((_, i) => AreaEstimate.Row(revised[i].Set, revised[i].Cell));
    }
}
