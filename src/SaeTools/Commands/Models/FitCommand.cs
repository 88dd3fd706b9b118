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

    /// <summary>The call that fits the set again; null if it cannot be written out.</summary>
    private protected virtual string? Command(EstimateSet set) =>
        RefitCommand.Of(MyInvocation.MyCommand.Name, MyInvocation.BoundParameters);

    private protected void WriteEstimates(EstimateSet set)
    {
        set.Origin.Command = Command(set);
        foreach (int cell in set.Cells)
            WriteObject(AreaEstimate.Row(set, cell));
    }
}
