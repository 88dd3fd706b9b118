using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet that fits an area-level model, and so needs the direct estimates' uncertainty.</summary>
public abstract class ModelCommand : EstimatorCommand
{
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Variance { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? StandardError { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? MarginOfError { get; set; }

    [Parameter, ValidateRange(0.5, 0.999999)]
    public double MarginLevel { get; set; } = 0.90;

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Cv { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? CvPercent { get; set; }

    [Parameter, ValidateSet("Missing", "Exact")]
    public string ZeroVariance { get; set; } = "Missing";

    [Parameter, ValidateSet("None", "Log", "Arcsin", "Logit")]
    public string Transform { get; set; } = "None";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? SampleSize { get; set; }

    private protected ModelOptions ModelOptions(string method = "REML")
    {
        string[]?[] columns = [Variance, StandardError, MarginOfError, Cv, CvPercent];
        Uncertainty? given = null;
        for (int kind = 0; kind < columns.Length; kind++)
        {
            if (columns[kind] is { } names)
                given = given is null
                    ? new Uncertainty((UncertaintyKind)kind, names)
                    : throw Errors.InvalidArgument(
                        $"-{given.Kind} and -{(UncertaintyKind)kind} both give the sampling error. Keep one."
                    );
        }
        return new ModelOptions
        {
            Area = Area,
            Uncertainty = given,
            MarginLevel = MarginLevel,
            ZeroVarianceIsExact = ZeroVariance.Equals("Exact", StringComparison.OrdinalIgnoreCase),
            Method = Choice<FitMethod>(method),
            Transform = Choice<TransformKind>(Transform),
            SampleSize = SampleSize,
            Rows = RowOptions,
        };
    }
}
