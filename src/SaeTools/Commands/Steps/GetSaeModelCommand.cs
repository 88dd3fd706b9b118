using System.Management.Automation;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "SaeModel")]
[OutputType(typeof(SaeModel))]
public sealed class GetSaeModelCommand : StepCommand
{
    private protected override void Finish() =>
        WriteObject(Fits.Select(set => new SaeModel(set)), enumerateCollection: true);
}
