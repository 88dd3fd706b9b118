using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models;
using SaeTools.Engine.Models.NestedError;
using SaeTools.Engine.Tables;
using SaeTools.Engine.Units;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "NestedErrorModel")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeNestedErrorModelCommand : FitCommand
{
    [Parameter(Mandatory = true, Position = 0)]
    public string Formula { get; set; } = "";

    [Parameter, ValidateNotNullOrEmpty]
    public string? Path { get; set; }

    [Parameter, ValidateSet("REML", "ML")]
    public string Method { get; set; } = "REML";

    [Parameter, ValidateNotNull]
    public PSObject? Population { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? PopulationSize { get; set; }

    [Parameter, ValidateNotNull]
    public PSObject? Census { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string? CensusWeight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ValidateSet("Mean", "Headcount", "PovertyGap")]
    public string[]? Statistic { get; set; }

    [Parameter, ValidateNotNull]
    public double? PovertyLine { get; set; }

    [Parameter, ValidateSet("None", "Log")]
    public string Transform { get; set; } = "None";

    [Parameter]
    public double Shift { get; set; }

    private bool CensusIsFile => Census?.BaseObject is string or FileInfo or PathInfo;

    private protected override void Finish(Table input)
    {
        if (Path is not null && input.RowCount > 0)
            throw SurveyArguments.TwoSources();
        string? survey = Path is null ? null : FilePath(Path);
        Func<RunContext, IRecordSource?> openCensus = CensusOpener();
        var formula = Engine.Formulas.Formula.Parse(Formula);
        var options = new NestedErrorOptions
        {
            Area = Area,
            Method = Choice<FitMethod>(Method),
            Population = Population is null ? null : Records.ToTable(Population),
            PopulationSize = PopulationSize,
            CensusWeight = CensusWeight,
            Statistics = Statistic?.Select(Choice<UnitStatistic>).ToArray(),
            PovertyLine = PovertyLine,
            Transform = Choice<TransformKind>(Transform),
            Shift = Shift,
            Rows = RowOptions,
        };

        EstimateSet Estimate(RunContext context)
        {
            NestedErrorOptions withCensus = options with { Census = openCensus(context) };
            return survey is null
                ? NestedErrorEstimator.Estimate(input, formula, withCensus, context)
                : NestedErrorEstimator.Estimate(Open(survey, context), formula, withCensus, context);
        }
        const string HandOver = "pipe the survey's rows in, or give the census's to -Census";
        WriteEstimates(Run(context => ImportAdvice.Redirected(HandOver, context, Estimate)));
    }

    private static IRecordSource Open(string path, RunContext context) =>
        RecordSource.Open(path, new ImportOptions(), context);

    /// <summary>Paths and objects are PowerShell's to read; a file is opened beside the pipeline's thread.</summary>
    private Func<RunContext, IRecordSource?> CensusOpener()
    {
        if (CensusIsFile)
        {
            string path = FilePath(Census!.BaseObject is FileInfo file ? file.FullName : Census.ToString());
            return context => Open(path, context);
        }
        IRecordSource? records = Census is null ? null : RecordSource.Of(Records.ToTable(Census));
        return _ => records;
    }
}
