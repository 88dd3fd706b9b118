using System.Management.Automation;
using SaeTools.Engine.Estimation;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "SaeModel")]
[OutputType(typeof(SaeModel))]
public sealed class GetSaeModelCommand : StepCommand
{
    private protected override void Finish()
    {
        EstimateSet[] received = [.. Sets];
        foreach (EstimateSet fit in Fits)
            WriteObject(new SaeModel(fit, received.First(set => set.Fits.Contains(fit))));
    }
}
