using System.Management.Automation;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Models;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

/// <summary>A cmdlet that fits an area-level model, and so needs the direct estimates' uncertainty.</summary>
public abstract class ModelCommand : FitCommand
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

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? LowerLimit { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? UpperLimit { get; set; }

    [Parameter, ValidateRange(0.5, 0.999999)]
    public double LimitLevel { get; set; } = 0.95;

    [Parameter, ValidateSet("Missing", "Exact")]
    public string ZeroVariance { get; set; } = "Missing";

    [Parameter, ValidateSet("None", "Log", "Arcsin", "Logit")]
    public string Transform { get; set; } = "None";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? SampleSize { get; set; }

    private protected ModelOptions ModelOptions(string method = "REML")
    {
        bool saysZeroVariance = MyInvocation.BoundParameters.ContainsKey(nameof(ZeroVariance));
        bool zeroIsExact = ZeroVariance.Equals("Exact", StringComparison.OrdinalIgnoreCase);
        return new ModelOptions
        {
            Area = Area,
            Uncertainty = GivenUncertainty(),
            MarginLevel = MarginLevel,
            LimitLevel = LimitLevel,
            ZeroVarianceIsExact = saysZeroVariance ? zeroIsExact : null,
            Method = Choice<FitMethod>(method),
            Transform = Choice<TransformKind>(Transform),
            SampleSize = SampleSize,
            Rows = RowOptions,
        };
    }

    private Uncertainty? GivenUncertainty()
    {
        if (LowerLimit?.Length != UpperLimit?.Length)
            throw Errors.InvalidArgument(
                "-LowerLimit and -UpperLimit go together. Give each one column for each indicator."
            );
        (UncertaintyKind Kind, string[]? Columns)[] ways =
        [
            (UncertaintyKind.Variance, Variance),
            (UncertaintyKind.StandardError, StandardError),
            (UncertaintyKind.MarginOfError, MarginOfError),
            (UncertaintyKind.Cv, Cv),
            (UncertaintyKind.CvPercent, CvPercent),
            (UncertaintyKind.LowerLimit, LowerLimit),
        ];
        return Array.FindAll(ways, way => way.Columns is not null) switch
        {
            [] => null,
            [var only] => new Uncertainty(only.Kind, only.Columns!, UpperLimit),
            [var first, var second, ..] => throw Errors.InvalidArgument(
                $"-{first.Kind} and -{second.Kind} both give the sampling error. Keep one."
            ),
        };
    }
}
