using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Diagnostics;
using SaeTools.Engine.Resampling;

namespace SaeTools.Commands;

[Cmdlet(VerbsDiagnostic.Test, "SaeModel")]
[OutputType(typeof(ModelCheck))]
public sealed class TestSaeModelCommand : EstimatesCommand
{
    // With fewer, no two-sided p-value can fall below 0.05.
    [Parameter(Position = 0), ValidateRange(40, Limits.Replicates)]
    public int Replicates { get; set; } = ModelChecker.DefaultReplicates;

    [Parameter]
    public int Seed { get; set; } = ReplicateOptions.DefaultSeed;

    [Parameter, ValidateRange(1, Limits.Threads)]
    public int? ThrottleLimit { get; set; }

    private protected override void Finish() =>
        WriteObject(
            Run(context =>
                Fits.SelectMany(set =>
                        ModelChecker.Run(set, new ReplicateOptions(Replicates, Seed, ThrottleLimit), context)
                    )
                    .Select(check => new ModelCheck(check))
                    .ToArray()
            ),
            enumerateCollection: true
        );
}
