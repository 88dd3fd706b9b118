using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "MissingBivariateFH")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeMissingBivariateFHCommand : IndicatorsCommand
{
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Covariance { get; set; }

    private protected override void Finish(Table input)
    {
        SamplingCorrelation correlation = SamplingCorrelation(input, Covariance is null ? null : [Covariance]);
        var fit = new IndicatorsModelStep(input, Formulas(input), correlation, ModelOptions(Method));
        WriteEstimates(
            Run(context => BivariateEstimator.Estimate(input, fit.Formulas, correlation, fit.Options, context)),
            fit
        );
    }
}
