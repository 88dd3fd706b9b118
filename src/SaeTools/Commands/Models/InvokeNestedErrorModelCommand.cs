using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Estimation;
using SaeTools.Engine.Files;
using SaeTools.Engine.Models;
using SaeTools.Engine.Saving;
using SaeTools.Engine.Tables;
using SaeTools.Engine.Units;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "NestedErrorModel")]
[OutputType(typeof(AreaEstimate))]
public sealed class InvokeNestedErrorModelCommand : FitCommand, IFigureParameters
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

    [Parameter, ValidateNotNullOrEmpty]
    public string? CensusCount { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    [ValidateSet("Mean", "Headcount", "PovertyGap", "Severity", "Gini", "Median", "Quantile")]
    public string[]? Statistic { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? Quantile { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public object[]? PovertyLine { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? RelativePovertyLine { get; set; }

    [Parameter, ValidateSet("None", "Log")]
    public string Transform { get; set; } = "None";

    [Parameter]
    public object? Shift { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Stratum { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Cluster { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] By { get; set; } = [];

    [Parameter, ValidateSet("Normal", "Binomial")]
    public string? Family { get; set; }

    [Parameter]
    public SwitchParameter Automatic { get; set; }

    [Parameter, ValidateNotNull]
    public PSObject? Neighbor { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public string[]? MapKey { get; set; }

    [Parameter]
    public double? Snap { get; set; }

    private bool ShiftIsAuto => "Auto".Equals(Records.Unwrap(Shift) as string, StringComparison.OrdinalIgnoreCase);

    private bool CensusIsFile => Census?.BaseObject is string or FileInfo or PathInfo;

    private protected override void Finish(Table input)
    {
        if (Path is not null && input.RowCount > 0)
            throw SurveyArguments.TwoSources();
        string? survey = Path is null ? null : FilePath(Path);
        Func<RunContext, IRecordSource?> openCensus = CensusOpener();
        var options = new NestedErrorOptions
        {
            Area = Area,
            Method = Choice<FitMethod>(Method),
            Population = Population is null ? null : Records.ToTable(Population),
            PopulationSize = PopulationSize,
            CensusWeight = CensusWeight,
            CensusCount = CensusCount,
            Figures = FigureArguments.Options(this, Statistic),
            Transform = Choice<TransformKind>(Transform),
            Shift = Shift is null || ShiftIsAuto ? null : ShiftNumber(),
            AutomaticShift = ShiftIsAuto,
            Weight = Weight,
            Stratum = Stratum,
            Cluster = Cluster,
            By = By,
            Family = Family is null ? null : Choice<Family>(Family),
            Automatic = Automatic,
            Neighbors = NeighborArgument.Source(Neighbor, MapKey, Snap, FilePath),
            Rows = RowOptions,
        };

        Table Candidates(RunContext context)
        {
            RunContext quiet = context.WithOwnNotices();
            IRecordSource records = survey is null ? RecordSource.Of(input) : Open(survey, quiet);
            return openCensus(quiet) is { } census
                ? NestedErrorEstimator.SharedColumns(records, census, options.Area, quiet)
                : options.Population ?? input;
        }
        bool mayExpand = Engine.Formulas.Formula.MayHaveWildcard(Formula);
        Engine.Formulas.Formula formula = Parse(Formula, mayExpand ? RunReading(Candidates) : input);

        EstimateSet Estimate(RunContext context)
        {
            NestedErrorOptions withCensus = options with { Census = openCensus(context) };
            return survey is null
                ? NestedErrorEstimator.Estimate(input, formula, withCensus, context)
                : NestedErrorEstimator.Estimate(Open(survey, context), formula, withCensus, context);
        }
        EstimateSet set = RunReading(Estimate);
        WriteEstimates(set, UnitModelStep.Of(set));
    }

    private T RunReading<T>(Func<RunContext, T> read)
    {
        const string HandOver = "pipe the survey's rows in, or give the census's to -Census";
        return Run(context => ImportAdvice.Redirected(HandOver, context, read));
    }

    private double ShiftNumber() =>
        FigureArguments.NumberOf(Records.Unwrap(Shift))
        ?? throw Errors.InvalidArgument("-Shift takes a number, or Auto to estimate it.");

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
