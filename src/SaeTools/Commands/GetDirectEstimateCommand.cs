using System.Management.Automation;
using SaeTools.Engine.Survey;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsCommon.Get, "DirectEstimate")]
[OutputType(typeof(PSObject))]
public sealed class GetDirectEstimateCommand : SaeCommand
{
    private const int BatchRows = 2048;

    private DirectEstimator? _estimator;
    private TableBuilder _batch = new();
    private string[]? _needed;
    private Func<string[]>? _summing;

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter(Mandatory = true, Position = 0), ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Value { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Area { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Weight { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Stratum { get; set; }

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Cluster { get; set; }

    [Parameter, ValidateSet("Mean", "Total")]
    public string Statistic { get; set; } = "Mean";

    private DirectEstimator Estimator =>
        _estimator ??= new DirectEstimator(
            Value,
            new SurveyDesign(Area, Weight, Stratum, Cluster),
            Choice<Statistic>(Statistic)
        );

    private protected override void Receive()
    {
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
        WriteRecords(Run(Estimator.Finish));
    }

    /// <summary>A batch is summed while the next one is read.</summary>
    private void Flush()
    {
        (Table batch, DirectEstimator estimator) = (_batch.Build(), Estimator);
        (_needed, _batch) = (_summing?.Invoke(), new TableBuilder());
        _summing = Start(context => estimator.Add(batch, context));
    }
}
