using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Resampling;
using SaeTools.Engine.Saving;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "BootstrapMse")]
[OutputType(typeof(AreaEstimate))]
public sealed class GetBootstrapMseCommand : StepCommand
{
    [Parameter(Position = 0), ValidateRange(2, Limits.Replicates)]
    public int Replicates { get; set; } = 1000;

    [Parameter, ValidateSet("Direct", "TermToTerm", "BiasCorrected")]
    public string? Method { get; set; }

    [Parameter]
    public int Seed { get; set; } = ReplicateOptions.DefaultSeed;

    [Parameter, ValidateRange(1, Limits.Threads)]
    public int? ThrottleLimit { get; set; }

    private protected override void Finish()
    {
        BootstrapMethod? method = Method is null ? null : Choice<BootstrapMethod>(Method);
        WriteRevised(new BootstrapStep(method, new ReplicateOptions(Replicates, Seed, ThrottleLimit)));
    }
}
