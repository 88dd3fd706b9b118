using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "FayHerriot")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeFayHerriotCommand : ModelCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Formula { get; set; } = "";

    [Parameter, ValidateSet("REML", "ML", "Moment", "AdjustedREML")]
    public string Method { get; set; } = "REML";

    private protected override void Finish(Table input) =>
        WriteEstimates(
            Run(context =>
                UnivariateEstimator.FayHerriot(
                    input,
                    Engine.Formulas.Formula.Parse(Formula),
                    ModelOptions(Method),
                    context
                )
            )
        );
}
