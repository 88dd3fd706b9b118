using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet that turns a table into estimates.</summary>
public abstract class FitCommand : TableCommand
{
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Keep { get; set; } = [];

    [Parameter, ValidateRange(0.5, 0.999999)]
    public double ConfidenceLevel { get; set; } = 0.95;

    [Parameter, ValidateCount(2, 2)]
    public double[] CvLimit { get; set; } = [0.165, 0.333];

    private protected RowOptions RowOptions =>
        new()
        {
            Keep = Keep,
            ConfidenceLevel = ConfidenceLevel,
            CvLimits = [.. CvLimit],
        };

    /// <summary>The call that fits the set again.</summary>
    private protected virtual string Command(EstimateSet set) => RefitCommand.Of(MyInvocation);

    private protected void WriteEstimates(Step fit) => WriteEstimates(Run(context => fit.Run([], context))[0].Set, fit);

    /// <param name="fit">What makes the set again; null if it cannot be saved.</param>
    private protected void WriteEstimates(EstimateSet set, Step? fit = null)
    {
        foreach (SetCell row in Derivation.Record(fit, Command(set), [], [.. set.Rows]))
            WriteObject(AreaEstimate.Row(set, row.Cell));
    }
}
