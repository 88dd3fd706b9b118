using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Resampling;

namespace SaeTools.Commands;

/// <summary>A cmdlet that draws the joint errors of the estimates that it receives.</summary>
public abstract class ReplicateCommand : StepCommand
{
    [Parameter, ValidateRange(2, Limits.Replicates)]
    public int Replicates { get; set; } = 1000;

    [Parameter]
    public int Seed { get; set; } = ReplicateOptions.DefaultSeed;

    [Parameter, ValidateRange(1, Limits.Threads)]
    public int? ThrottleLimit { get; set; }

    private protected ReplicateOptions ReplicateOptions => new(Replicates, Seed, ThrottleLimit);
}
