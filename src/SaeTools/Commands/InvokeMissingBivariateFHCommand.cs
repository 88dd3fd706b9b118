using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "MissingBivariateFH")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeMissingBivariateFHCommand : ModelCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string[] Formula { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Covariance { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public object? Correlation { get; set; }

    [Parameter, ValidateSet("REML", "ML")]
    public string Method { get; set; } = "REML";

    private protected override void Finish(Table input)
    {
        if (Covariance is not null && Correlation is not null)
            throw Errors.InvalidArgument("-Covariance and -Correlation say the same thing. Keep one.");
        (string? column, double? number) = input.ColumnOrNumber(Records.Unwrap(Correlation));
        WriteEstimates(
            Run(context =>
                BivariateEstimator.Estimate(
                    input,
                    [.. Formula.Select(Engine.Formulas.Formula.Parse)],
                    new SamplingCorrelation(Covariance, column, number),
                    ModelOptions(Method),
                    context
                )
            )
        );
    }
}
