using System.Management.Automation;
using SaeTools.Engine.Tables;
using SaeTools.Pipeline;

namespace SaeTools.Commands;

[Cmdlet(VerbsData.ConvertTo, "WideAreaData")]
[OutputType(typeof(PSObject))]
public sealed class ConvertToWideAreaDataCommand : TableCommand
{
    [Parameter(Mandatory = true, Position = 0), ArgumentCompleter(typeof(ColumnCompleter))]
    public string Name { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1), ArgumentCompleter(typeof(ColumnCompleter))]
    public string[] Value { get; set; } = [];

    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(ColumnCompleter))]
    public string[]? Area { get; set; }

    private protected override void Finish(Table input) =>
        WriteRecords(Run(context => Reshaping.Widen(input, Area, Name, Value, context)));
}
