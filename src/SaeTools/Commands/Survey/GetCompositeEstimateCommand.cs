using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Survey;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "CompositeEstimate")]
[OutputType(typeof(AreaEstimate))]
public sealed class GetCompositeEstimateCommand : StepCommand
{
    [Parameter(Position = 0), ValidateSet("SampleSizeDependent", "Optimal", "CommonWeight", "JamesStein")]
    public string Method { get; set; } = "SampleSizeDependent";

    [Parameter, ValidateRange(0.01, 100.0)]
    public double Delta { get; set; } = 1;

    [Parameter, ValidateSet("None", "Log", "Arcsin", "Logit")]
    public string Transform { get; set; } = "None";

    private protected override void Finish() =>
        WriteRevised(new CompositeStep(Choice<CompositeMethod>(Method), Delta, Choice<TransformKind>(Transform)));
}
