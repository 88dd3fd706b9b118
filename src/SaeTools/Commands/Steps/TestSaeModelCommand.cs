using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Geometry;
using SaeTools.Engine.Publishing;
using SaeTools.Engine.Resampling;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SaeModel")]
[OutputType(typeof(ModelCheck))]
public sealed class TestSaeModelCommand : StepCommand
{
    [Parameter(Position = 0), ValidateRange(ModelChecker.FewestReplicates, Limits.Replicates)]
    public int Replicates { get; set; } = ModelChecker.DefaultReplicates;

    // The alias keeps an abbreviation that -Snap would make ambiguous.
    [Parameter, Alias("S")]
    public int Seed { get; set; } = ReplicateOptions.DefaultSeed;

    [Parameter, ValidateRange(1, Limits.Threads)]
    public int? ThrottleLimit { get; set; }

    [Parameter, ValidateNotNull]
    public PSObject? Neighbor { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? MapKey { get; set; }

    [Parameter]
    public double? Snap { get; set; }

    [Parameter, ValidateNotNull]
    public PSObject? Direct { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Group { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    private protected override void Finish()
    {
        NeighborSource? neighbors = NeighborArgument.Source(Neighbor, MapKey, Snap, FilePath);
        var options = new ReplicateOptions(Replicates, Seed, ThrottleLimit);
        IEnumerable<CheckResult> Check(EstimateSet set, RunContext context) =>
            ModelChecker.Run(set, options, context, neighbors?.Over(ModelChecker.AreasOf(set), context));

        CheckResult[] ofSums = CheckSums(options);
        CheckResult[] ofModels = Run(context => Fits.SelectMany(set => Check(set, context)).ToArray());
        foreach (CheckResult check in ofModels.Concat(ofSums))
            WriteObject(new ModelCheck(check));
    }

    private CheckResult[] CheckSums(ReplicateOptions replicates)
    {
        if (Direct is null && Group is null && Weight is null)
            return [];
        RequireInputColumns(Weight, Group);
        var options = new AggregateOptions(Group, Weight) { Direct = Direct is null ? null : Records.ToTable(Direct) };
        return Run(context => SumChecks.Run(Rows, options, replicates, context));
    }
}
