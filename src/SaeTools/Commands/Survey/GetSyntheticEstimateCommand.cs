using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Files;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "SyntheticEstimate")]
[OutputType(typeof(AreaEstimate))]
public sealed class GetSyntheticEstimateCommand : FitCommand, ISurveyParameters
{
    // The aliases keep abbreviations that other parameters would make ambiguous.
    [Parameter(Mandatory = true, Position = 0), Alias("F")]
    public string Formula { get; set; } = "";

    [Parameter, ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, Alias("S"), ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Stratum { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Cluster { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Fpc { get; set; }

    [Parameter, ValidateSet("Adjust", "Certainty")]
    public string? LonelyCluster { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Subpopulation { get; set; }

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? ReplicateWeight { get; set; }

    [Parameter, ValidateSet("SDR", "BRR", "Fay", "JK1", "Bootstrap", "JKn", "JK2", "Custom")]
    public string? ReplicateMethod { get; set; }

    [Parameter]
    public double? FayFactor { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? ReplicateScale { get; set; }

    [Parameter, ValidateNotNull]
    public PSObject? Population { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? PopulationSize { get; set; }

    [Parameter, Alias("R")]
    public SwitchParameter RatioAdjust { get; set; }

    [Parameter, ValidateSet("Average", "PerArea", "Full")]
    public string MseMethod { get; set; } = "Average";

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? ErrorVariance { get; set; }

    private protected override void Finish(Table input)
    {
        if (Path is not null && input.RowCount > 0)
            throw SurveyArguments.TwoSources();
        string? file = Path is null ? null : FilePath(Path);
        Table? population = Population is null ? null : Records.ToTable(Population);
        Engine.Formulas.Formula formula = Parse(Formula, population ?? input);
        var options = new SyntheticOptions(
            SurveyArguments.Design(this, Area),
            PopulationSize,
            RatioAdjust,
            Choice<SyntheticMseMethod>(MseMethod),
            ErrorVariance
        );
        Table Read(RunContext context) =>
            SurveyFile.Read(RecordSource.Open(file!, new ImportOptions(), context), formula, options, context);
        Table records = file is null
            ? input
            : Run(context => ImportAdvice.Redirected(SurveyArguments.HandOver, context, Read));
        WriteEstimates(new SyntheticStep(records, population, formula, options, RowOptions));
    }
}
