using System.Management.Automation;
using SaeTools.Engine.Publishing;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.Compare, "AreaEstimate")]
[OutputType(typeof(AreaComparison))]
public sealed class CompareAreaEstimateCommand : ReplicateCommand
{
    [Parameter, ValidateNotNullOrEmpty]
    public string? Reference { get; set; }

    [Parameter]
    public double? Value { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public object? FromPeriod { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Group { get; set; }

    private protected override void Finish()
    {
        string byMean = Group is null ? nameof(Weight) : nameof(Group);
        string[] ways = [nameof(Reference), nameof(Value), nameof(FromPeriod), byMean];
        if (Array.FindAll(ways, MyInvocation.BoundParameters.ContainsKey) is [string first, string second, ..])
            throw Errors.InvalidArgument($"-{first} and -{second} both say what to compare with. Keep one.");
        if (MyInvocation.BoundParameters.ContainsKey(nameof(Value)) && !double.IsFinite(Value ?? double.NaN))
            throw Errors.InvalidArgument("-Value is empty or not finite. Give the number to compare with.");

        RequireInputColumns(Weight, Group);
        var options = new ComparisonOptions(Reference, Value, Records.Unwrap(FromPeriod), Weight, Group);
        Comparison[] comparisons = Run(context => AreaComparer.Run(Rows, options, ReplicateOptions, context));
        WriteForEach((row, i) => KeptColumns.Around(new AreaComparison(row, comparisons[i]), row));
    }
}
