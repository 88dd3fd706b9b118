using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models.Local;
using SaeTools.Engine.Saving;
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

    [Parameter]
    public SwitchParameter LocalBandwidth { get; set; }

    private protected override void Finish(Table input)
    {
        Engine.Formulas.Formula formula = Parse(Formula, input);
        ModelOptions options = ModelOptions();
        var local = new LocalOptions(
            MeanDegree,
            VarianceDegree,
            MeanBandwidth,
            VarianceBandwidth,
            ConstantVariance,
            LocalBandwidth
        );
        WriteEstimates(new AreaModelStep(input, formula, options with { Local = local }));
    }
}
