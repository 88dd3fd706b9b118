using System.Management.Automation;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "SyntheticEstimate")]
[OutputType(typeof(AreaEstimate))]
public sealed class GetSyntheticEstimateCommand : EstimatorCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Formula { get; set; } = "";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Stratum { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Cluster { get; set; }

    [Parameter, ValidateNotNull]
    public PSObject? Population { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? PopulationSize { get; set; }

    [Parameter]
    public SwitchParameter RatioAdjust { get; set; }

    [Parameter, ValidateSet("Average", "PerArea")]
    public string MseMethod { get; set; } = "Average";

    private protected override void Finish(Table input)
    {
        Table? population = Population is null ? null : Records.ToTable(Population);
        var options = new SyntheticOptions(
            new SurveyDesign(Area, Weight, Stratum, Cluster),
            PopulationSize,
            RatioAdjust,
            Choice<SyntheticMseMethod>(MseMethod)
        );
        WriteEstimates(
            Run(context =>
                SyntheticEstimator.Estimate(
                    input,
                    population,
                    Engine.Formulas.Formula.Parse(Formula),
                    options,
                    RowOptions,
                    context
                )
            )
        );
    }
}
