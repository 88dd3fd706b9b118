using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "MultivariateFH")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeMultivariateFHCommand : IndicatorsCommand
{
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Covariance { get; set; }

    private protected override void Finish(Table input)
    {
        SamplingCorrelation correlation = SamplingCorrelation(input, Covariance);
        WriteEstimates(new IndicatorsModelStep(input, Formulas(input), correlation, ModelOptions(Method)));
    }
}
