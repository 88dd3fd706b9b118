using System.Management.Automation;
using SaeTools.Engine;
using SaeTools.Engine.Files;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "DirectEstimate")]
[OutputType(typeof(PSObject))]
public sealed class GetDirectEstimateCommand : SaeCommand, ISurveyParameters, IFigureParameters
{
    private const int BatchRows = 2048;

    private DirectEstimator? _estimator;
    private TableBuilder _batch = new();
    private string[]? _needed;
    private Func<string[]?>? _summing;

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter(Mandatory = true, Position = 0), ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Value { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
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

    [Parameter, ValidateNotNullOrEmpty]
    [ValidateSet("Mean", "Total", "Median", "Headcount", "PovertyGap", "Severity", "Gini", "Quantile")]
    public string[] Statistic { get; set; } = ["Mean"];

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Denominator { get; set; }

    [Parameter]
    public double[]? Quantile { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public object[]? PovertyLine { get; set; }

    [Parameter, ValidateNotNullOrEmpty]
    public double[]? RelativePovertyLine { get; set; }

    [Parameter]
    public SwitchParameter Overall { get; set; }

    private DirectEstimator Estimator =>
        _estimator ??= new DirectEstimator(
            Value,
            SurveyArguments.Design(this, Area) with
            {
                IsOverall = Overall,
            },
            Estimand
        );

    private Estimand Estimand
    {
        get
        {
            bool isChosen = MyInvocation.BoundParameters.ContainsKey(nameof(Statistic));
            return FigureArguments.Estimand(this, isChosen ? Statistic : null, Denominator);
        }
    }

    private protected override void Receive()
    {
        if (Path is not null && InputObject is not null)
            throw SurveyArguments.TwoSources();
        foreach (PSObject record in Records.Items(InputObject))
        {
            Records.Add(_batch, record, _needed);
            if (_batch.RowCount == BatchRows)
                Flush();
        }
    }

    private protected override void Finish()
    {
        if (_batch.RowCount > 0)
            Flush();
        _summing?.Invoke();
        DirectEstimator estimator = Estimator;
        string[] files = Path is null ? [] : [.. Path.SelectMany(MatchingFiles).Distinct()];
        WriteRecords(
            Run(context =>
                ImportAdvice.Redirected(SurveyArguments.HandOver, context, reading =>
                    Estimate(estimator, files, reading)
                )
            )
        );
    }

    private static Table Estimate(DirectEstimator estimator, string[] files, RunContext context)
    {
        foreach (string file in files)
            estimator.Add(RecordSource.Open(file, new ImportOptions(), context), context);
        return estimator.Finish(context);
    }

    /// <summary>A batch is summed while the next one is read.</summary>
    private void Flush()
    {
        Table batch = _batch.Build();
        DirectEstimator estimator = Estimator;
        _batch = new TableBuilder();
        _needed = _summing?.Invoke();
        _summing = Start(context => estimator.Add(batch, context));
    }
}
