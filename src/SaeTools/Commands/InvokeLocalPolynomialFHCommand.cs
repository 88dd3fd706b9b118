using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Tables;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "LocalPolynomialFH")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeLocalPolynomialFHCommand : ModelCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Formula { get; set; } = "";

    [Parameter, ValidateRange(0, 3)]
    public int MeanDegree { get; set; } = 2;

    [Parameter, ValidateRange(0, 3)]
    public int VarianceDegree { get; set; } = 1;

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? MeanBandwidth { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? VarianceBandwidth { get; set; }

    [Parameter]
    public SwitchParameter ConstantVariance { get; set; }

    private protected override void Finish(Table input) =>
        WriteEstimates(
            Run(context =>
                UnivariateEstimator.LocalPolynomial(
                    input,
                    Engine.Formulas.Formula.Parse(Formula),
                    ModelOptions(),
                    new LocalOptions(MeanDegree, VarianceDegree, MeanBandwidth, VarianceBandwidth, ConstantVariance),
                    context
                )
            )
        );
}
