using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Tables;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "FayHerriot")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeFayHerriotCommand : FamilyCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Formula { get; set; } = "";

    [Parameter, ValidateSet("REML", "ML", "Moment", "AdjustedREML")]
    public string Method { get; set; } = "REML";

    [Parameter]
    public SwitchParameter Robust { get; set; }

    private protected override void Finish(Table input)
    {
        Engine.Formulas.Formula formula = Parse(Formula, input);
        ModelOptions options = FamilyOptions(Method, input) with { Robust = Robust };
        DependenceOptions dependence = DependenceOptions();
        WriteEstimates(new AreaModelStep(input, formula, options, dependence));
    }
}
