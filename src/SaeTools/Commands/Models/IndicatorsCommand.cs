using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet that fits several indicators together.</summary>
public abstract class IndicatorsCommand : ModelCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string[] Formula { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public object? Correlation { get; set; }

    [Parameter, ValidateSet("REML", "ML")]
    public string Method { get; set; } = "REML";

    private protected Engine.Formulas.Formula[] Formulas(Table input) =>
        [.. Formula.Select(text => Parse(text, input))];

    private protected SamplingCorrelation SamplingCorrelation(Table input, string[]? covariances)
    {
        if (covariances is not null && Correlation is not null)
            throw Errors.InvalidArgument("-Covariance and -Correlation say the same thing. Keep one.");
        (string? column, double? number) = input.ColumnOrNumber(Records.Unwrap(Correlation));
        return new SamplingCorrelation(covariances, column, number);
    }
}
